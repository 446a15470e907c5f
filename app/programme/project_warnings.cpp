#include "app/programme/project_warnings.h"

#include "engine/base/file_name.h"

namespace periphon {
namespace {

std::string describe(const FilmTiming& timing) {
    return QString::number(timing.frameRate, 'g', 5).toStdString() + " frames a second from " +
           timing.start.value_or(Timecode()).text();
}

/// Empty if its deliveries are as they were.
QString changesByUpgrade(const Programme& programme, const Project::Upgrade& upgrade) {
    constexpr int kHighestDeliveredOrder = 3;
    const MixSettings& mix = programme.project().mix;
    QStringList changes;
    if (!upgrade.soloedStems.isEmpty()) {
        changes
            << QString(
                   "Its solo of \"%1\" is off: a solo is now only for listening, and a delivery holds the "
                   "whole mix. Mute what should stay out.")
                   .arg(upgrade.soloedStems.join("\" and \""));
    }
    if (upgrade.hadOtherMixChosen) {
        changes
            << "Exports and shows now take mix 1, whichever you hear. \"Use this mix\" in the Compare panel "
               "chooses another, which is delivered without the stems, reverb and rotation of mix 1.";
    }
    const bool pansStems = std::ranges::any_of(
        mix.stems, [](const Stem& stem) { return !stem.sound.isBed && !stem.sound.isHeadLocked; });
    if (pansStems && mix.order == 0 && programme.order() < kHighestDeliveredOrder) {
        changes << "Its stems are now panned at the order of each delivery, unless you set one in the Stems "
                   "menu.";
    }
    return changes.join(' ');
}

} // namespace

std::vector<Warning> projectWarnings(const Programme& programme) {
    const Project& project = programme.project();
    const Project::Origin& origin = project.origin;
    const std::string name = quotedName(origin.isNamed ? origin.file : origin.keptIn);
    std::vector<Warning> warnings;
    if (origin.isNewer) {
        warnings.push_back(
            {"newer-project", name + " is from a newer version of Periphon, so some of it may be left out."});
    }
    if (const QString changes = origin.upgrade ? changesByUpgrade(programme, *origin.upgrade) : QString();
        !changes.isEmpty()) {
        warnings.push_back({"upgraded-project", name + " is from version 0.1. " + changes.toStdString()});
    }
    if (const std::optional<FilmTiming> now = FilmTiming::of(programme.info());
        now && project.notesTiming && !project.review.notes.empty() &&
        describe(*now) != describe(*project.notesTiming)) {
        warnings.push_back(
            {kTimecodeChanged,
             quotedName(project.request.media) + " now runs at " + describe(*now) +
                 ", but its notes were taken at " + describe(*project.notesTiming) +
                 ". They keep their distance from the first frame, so their timecodes have changed. "
                 "File > \"Move the work to a new cut\" can shift them."});
    }
    return warnings;
}

} // namespace periphon
