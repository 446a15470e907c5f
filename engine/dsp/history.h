#pragma once

#include "engine/dsp/audio_buffer.h"

namespace periphon {

/// The last block of some channels together with the frames before it, for delays and short filters.
class History {
public:
    History(int channels, int pastFrames, int maxBlockFrames)
        : past_(pastFrames), sound_(channels, pastFrames + maxBlockFrames) {}

    void push(ConstAudioView block) {
        if (frames_ > 0) {
            copy(sound_.view().slice(frames_, past_), sound_.view());
        }
        copy(block, sound_.view().from(past_));
        frames_ = block.frames();
    }

    ConstAudioView whole() const { return sound_.view().first(past_ + frames_); }
    ConstAudioView delayedBy(int frames) const { return sound_.view().slice(past_ - frames, frames_); }
    /// One channel at every delay, a row each, from the longest to none. Mixing the rows filters it.
    ConstAudioView lagsOf(int channel) const {
        return {sound_.channel(channel).data(), past_ + 1, frames_, 1};
    }

private:
    int past_;
    int frames_ = 0;
    AudioBuffer sound_;
};

} // namespace periphon
