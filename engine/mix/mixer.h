#pragma once

#include "engine/base/handover.h"
#include "engine/mix/field_eq.h"
#include "engine/mix/limiter.h"
#include "engine/mix/panner.h"
#include "engine/mix/turner.h"
#include "engine/sphere/field_source.h"

namespace periphon {

/// From the recording to the mix: turner, stems and room, EQ, limiter. The same one serves the device and
/// every file that is written, in blocks of any size. Build it off the audio thread.
class Mixer {
public:
    /// The settings that are fixed for the life of a mixer.
    struct Setup {
        FieldShape shape; ///< of the recording
        int sampleRate = 48000;
        AudioBuffer youtubeEqs; ///< a filter for each variant; may be empty
        std::optional<Panner::Setup> panner;
    };
    /// The limiter's input peak and gain reduction in a block.
    struct Limiting {
        float inputPeak = 0;
        float lowestGain = 1;
    };

    Mixer(const Setup& setup, const MixSettings& settings);

    FieldShape shape() const { return shape_; }
    int delayFrames() const { return limiter_.delayFrames(); }

    /// Control thread. The change glides in.
    void change(const MixSettings& settings) { changes_.offer(std::make_unique<MixSettings>(settings)); }
    void collectGarbage() { changes_.collect(); }

    /// Audio thread; up to `kMaxBlockFrames`. `in` is overwritten, and does not overlap `out`.
    Limiting process(TimelinePlace place, AudioView in, AudioView out);
    /// Offline only.
    void silenceRoom();
    /// How often the room's tail was not ready. Any thread.
    int lateCount() const { return panner_ ? panner_->lateCount() : 0; }

private:
    void takeChange();

    FieldShape recording_;
    FieldShape shape_;
    std::unique_ptr<MixSettings> settings_;
    Handover<MixSettings> changes_;
    Turner turner_;
    AudioBuffer turned_;
    std::optional<Panner> panner_;
    FieldEq eq_;
    Limiter limiter_;
};

} // namespace periphon
