#pragma once

#include "app/programme/findings.h"
#include "app/programme/programme.h"
#include "engine/measure/level_survey.h"

namespace periphon {

/// One of a programme's mixes, as the user listens to it. It can be played, measured and described. It cannot
/// be delivered: everything that writes a file takes a `Programme`, and this does not convert to one.
class HeardMix : private Programme {
public:
    HeardMix(Programme programme, int index) : Programme(std::move(programme)) { use(index); }

    int index() const { return usedRender(); }
    /// Among the project's renders; negative for the film's own sound.
    int place() const { return renders().empty() ? -1 : renders()[index()].place; }
    /// The same, but negative for mix 1 whatever its recording is.
    int finishedPlace() const { return index() > 0 ? place() : -1; }
    QStringList findings() const { return soundFindings(*this); }
    /// Reads the whole mix. Nothing if it was cancelled. Throws InputError.
    std::optional<Levels> measure(const ProgressCallback& progress) const {
        return surveyLevels(*openMix(), progress);
    }

    using Programme::follow;
    using Programme::info;
    using Programme::layers;
    using Programme::live;
    using Programme::makeMixer;
    using Programme::mix;
    using Programme::openThroughMixer;
    using Programme::openUnmixed;
    using Programme::order;
    using Programme::recordingShape;
    using Programme::soundChoice;
    using Programme::soundDuration;
};

} // namespace periphon
