// Carries the work on one cut of a film over to another.
#pragma once

#include "app/project/project.h"
#include "engine/formats/info/media_info.h"

namespace periphon {

/// The film that the work goes to.
struct NewCut {
    std::filesystem::path film;
    double seconds = 0; ///< 0 for a photograph, which has no end
    double frameRate = kUsualFrameRate;
    bool needsOldSound = false; ///< it is silent, and the work was done with the old film's own sound
    std::optional<FilmTiming> timing;

    static NewCut of(const std::filesystem::path& film, const MediaInfo& info);
    /// Looks into both films, so it waits for the disk. Throws InputError.
    static NewCut probedFor(const Project& work, const std::filesystem::path& film);

    double endSeconds() const;
    double lastFrameSeconds() const;
};

/// What becomes of the work that the new cut already has, where the two differ.
enum class EarlierWork { Stays, IsReplaced };

/// The work on one cut of a film, for another in which everything comes `shiftSeconds` later. A note that
/// would come before the start stands at the start. The choices for the old film's own picture and sound are
/// dropped.
Project carriedTo(const std::filesystem::path& film, Project work, double shiftSeconds, double frameRate);
/// The same, with the old film's sound if the cut needs it. A note that would come after the end stands on
/// the last frame. `frameRate` is the old film's.
Project movedTo(const NewCut& cut, Project work, double shiftSeconds, double frameRate);

/// Lays work that has been moved into the new cut's own project. A note that is there already keeps its
/// text, and is never added again.
void takeMovedWork(Project& project, const Project& moved, EarlierWork earlier);

/// How much later than in `work` its notes and stems lie in `earlier`, if they were moved there before.
std::optional<double> earlierShift(const NewCut& cut, const Project& work, const Project& earlier);

} // namespace periphon
