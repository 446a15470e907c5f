#pragma once

#include "engine/base/play_position.h"
#include "engine/dsp/spline_weights.h"
#include "engine/mix/pan_law.h"
#include "engine/room/reverb.h"

namespace periphon {

/// Lays the stems and the room over the recording.
///
/// All gains are worked out once a hop, and blended from sample to sample by a quadratic B-spline. Automation
/// is read ahead, so it is not late; an edit cannot be, so it glides in over some 15 ms.
class Panner {
public:
    struct Setup {
        std::vector<Layer> layers;
        FieldShape mix;
        std::shared_ptr<const Room> room;
        LongConvolver::Pace pace = LongConvolver::Pace::Offline;
    };

    Panner(FieldShape recording, const Setup& setup, int sampleRate, int maxBlockFrames);

    /// Audio thread, like `process`.
    void noteEdit() { wasEdited_ = true; }
    void process(const MixSettings& settings, TimelinePlace place, ConstAudioView in, AudioView out);

    /// Silences the room. Offline only.
    void clear();
    int lateCount() const { return reverb_ ? reverb_->lateCount() : 0; }

private:
    void addKnot(const MixSettings& settings, std::int64_t hopStart);

    PanLaw law_;
    int sampleRate_;
    AudioBuffer weights_;
    std::array<AudioBuffer, 3> knots_; // from the oldest to the newest
    AudioBuffer lag_;                  // what is left of the last edits
    int hopsOfLag_ = 0;
    bool wasEdited_ = false;
    int framesLeftInHop_ = 0;
    std::optional<std::int64_t> nextFrame_;
    AudioBuffer panned_;
    std::optional<Reverb> reverb_;
};

} // namespace periphon
