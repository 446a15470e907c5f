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

} // namespace periphon
