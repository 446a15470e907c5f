#include "app/session/announcing.h"

#include "app/paths.h"
#include "app/session/session.h"

#include <QFileInfo>

namespace periphon {

void announce(Session& session, Settings& settings, bool inPlace) {
    const Programme& programme = session.programme().value();
    const MediaInfo& info = programme.info();
    QList<Notice> notices;
    for (const Warning& warning : info.warnings) {
        Notice& notice = notices.emplace_back(
            Notice{"media/" + QString::fromStdString(warning.code), QString::fromStdString(warning.message)});
        if (const auto offer = info.offers.find(warning.code); offer != info.offers.end()) {
            notice.remedy = QString::fromStdString(offer->second.label);
            notice.applyRemedy = [&session, choice = offer->second.choice] { session.chooseSound(choice); };
        }
    }
    for (const auto& [file, reason] : programme.missing()) {
        Notice& notice = notices.emplace_back(Notice{
            "media/missing/" + toText(file), reason.c_str() + Session::tr(" The rest plays without it.")});
        if (!file.empty()) {
            notice.remedy = Session::tr("Find it…");
            notice.applyRemedy = [&session, name = toText(file)] { emit session.fileWanted(name); };
        }
    }
    // What was dismissed stays so for as long as it holds of the same film.
    QStringList keys;
    std::ranges::transform(notices, std::back_inserter(keys), &Notice::key);
    session.notices().withdraw("media/", inPlace ? keys : QStringList());
    if (!inPlace) {
        session.notices().withdraw("stem");
    }
    for (const Notice& notice : notices) {
        session.notices().post(notice);
    }

    const auto whole = [](const std::filesystem::path& path) {
        return path.empty() ? QString() : QFileInfo(toText(path)).absoluteFilePath();
    };
    const Source& source = session.source();
    if (!source.origin.file.empty()) {
        settings.addRecentFile({whole(source.origin.file)});
    } else if (!source.request.media.empty()) {
        settings.addRecentFile(
            {whole(source.request.media), whole(source.request.audio), whole(source.request.headLocked)});
    }
}

void announceEarlierWork(Session& session, const Resumption& resumption, bool isForShow) {
    Notices& notices = session.notices();
    notices.withdraw("work/");
    notices.hold("work/trouble", resumption.trouble);
    if (isForShow) {
        return;
    }
    const auto nameOf = [](const QString& file) { return QFileInfo(file).fileName(); };
    if (const Source& source = resumption.source;
        !resumption.changesOfSound.isEmpty() && resumption.trouble.isEmpty()) {
        notices.post({"work/sound",
                      Session::tr("You hear it as you left it: \"%1\" sets %2.")
                          .arg(toText(source.origin.keptIn.filename()), resumption.changesOfSound),
                      Session::tr("Hear it as it is"),
                      [&session, plain = Source{{source.request.media}, source.isDemo, false}] {
                          session.open(plain, {session.shownSeconds(), session.isPlaying(), true});
                      }});
    }
    if (const QString& project = resumption.lastProject; !project.isEmpty()) {
        notices.post({"work/last",
                      Session::tr("You last worked on this film in \"%1\".").arg(nameOf(project)),
                      Session::tr("Open it"),
                      [&session, project] { session.openFiles({project}, Session::LoneSound::PlaysAlone); }});
    }
    for (const QString& project : resumption.unmerged) {
        notices.post({"work/notes/" + project,
                      Session::tr("\"%1\" holds more notes on this film.").arg(nameOf(project)),
                      Session::tr("Merge them in"), [&session, project] {
                          session.reviewing().mergeNotesFrom(project);
                          session.notices().withdraw("work/notes/" + project);
                      }});
    }
}

} // namespace periphon
