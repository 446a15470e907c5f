#pragma once

#include "engine/base/play_position.h"
#include "engine/dsp/audio_buffer.h"

namespace periphon {

/// What a device, or the silent clock in its place, draws its sound from.
class OutputSource {
public:
    virtual ~OutputSource() = default;

    /// The audio callback. It may not allocate, lock, log or touch a file. Calls never overlap, but may
    /// come from different threads. The first frame of `out` reaches the ears at `heardAt`.
    virtual void pull(AudioView out, int sampleRate, Clock::time_point heardAt) = 0;
    /// Whether nothing plays, so that the device could be reopened unnoticed. Asked as `pull` is.
    virtual bool isPaused() const { return false; }
};

} // namespace periphon
