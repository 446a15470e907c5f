#include "app/session/announcing.h"

#include "app/paths.h"
#include "app/programme/project_warnings.h"
#include "app/session/clock_text.h"

#include <QFileInfo>

namespace periphon {

namespace {

/// A warning if sound and picture differ in length by more than codecs and editors usually leave.
QString lengthMismatch(const HeardMix& heard) {
    constexpr double kUsualSeconds = 1;
    const MediaInfo& info = heard.info();
    if (!info.picture || info.picture->isStill || !info.sound || heard.live() ||
        info.offers.contains("placed-by-stamp") ||
        std::abs(info.sound->duration() - info.sound->offset - info.picture->duration) <= kUsualSeconds) {
        return {};
    }
    return Loader::tr("The sound lasts %1, but the picture %2. Is this the right mix for this cut?")
        .arg(clockText(info.sound->duration() - info.sound->offset), clockText(info.picture->duration));
}

} // namespace

void announce(Loader& loader, Notices& notices, bool inPlace) {
    const Programme& programme = loader.programme().value();
    const MediaInfo& info = loader.heard().value().info();
    QList<Notice> found;
    for (const Warning& warning : info.warnings) {
        Notice& notice = found.emplace_back(
            Notice{"media/" + QString::fromStdString(warning.code), QString::fromStdString(warning.message)});
        if (const auto offer = info.offers.find(warning.code); offer != info.offers.end()) {
            notice.remedy = QString::fromStdString(offer->second.label);
            notice.applyRemedy = [&loader, &notices, key = notice.key, taken = offer->second] {
                if (taken.turn) { // a rotation causes no reload, which would withdraw the notice
                    notices.dismiss(key);
                }
                loader.accept(taken);
            };
        } else if (warning.code == kTimecodeChanged) {
            notice.remedy = Loader::tr("Keep them as they are");
            notice.applyRemedy = [&loader, &notices, key = notice.key] {
                notices.dismiss(key);
                loader.acceptFilmTiming();
            };
        }
    }
    if (const QString mismatch = lengthMismatch(loader.heard().value()); !mismatch.isEmpty()) {
        found << Notice{"media/length", mismatch};
    }
    for (const auto& [file, reason] : programme.missing()) {
        Notice& notice = found.emplace_back(Notice{
            "media/missing/" + toText(file), reason.c_str() + Loader::tr(" The rest plays without it.")});
        if (!file.empty()) {
            notice.remedy = Loader::tr("Find it…");
            notice.applyRemedy = [&notices, name = toText(file)] { emit notices.fileWanted(name); };
        }
    }
    // A dismissed notice stays dismissed while it applies to the same film.
    QStringList keys;
    std::ranges::transform(found, std::back_inserter(keys), &Notice::key);
    notices.withdraw("media/", inPlace ? keys : QStringList());
    if (!inPlace) {
        notices.withdraw("stem");
    }
    for (const Notice& notice : found) {
        notices.post(notice);
    }
}

void announceEarlierWork(Loader& loader, Notices& notices, const Playhead& playhead,
                         const Resumption& resumption) {
    const auto nameOf = [](const QString& file) { return QFileInfo(file).fileName(); };
    if (const Project& project = resumption.project;
        !resumption.changesOfSound.isEmpty() && resumption.trouble.isEmpty() &&
        project.origin.upgrade.value_or(Project::Upgrade()) == Project::Upgrade()) {
        notices.post({"work/sound",
                      Loader::tr("You hear it as you left it: \"%1\" sets %2.")
                          .arg(toText(project.origin.keptIn.filename()), resumption.changesOfSound),
                      Loader::tr("Hear the untouched file"),
                      [&loader, &playhead, plain = Project{{project.request.media}, project.isDemo, false}] {
                          loader.open(plain, {playhead.shownSeconds(), playhead.isPlaying(), true});
                      }});
    }
    if (const QString& last = resumption.lastProject; !last.isEmpty()) {
        notices.post({"work/last", Loader::tr("You last worked on this film in \"%1\".").arg(nameOf(last)),
                      Loader::tr("Open it"),
                      [&loader, last] { loader.openFiles({last}, Loader::LoneSound::PlaysAlone); }});
    }
}

} // namespace periphon
