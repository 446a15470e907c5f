#pragma once

#include "engine/base/trouble.h"
#include "engine/dsp/audio_buffer.h"
#include "engine/sphere/harmonics.h"

#include <cstdint>

namespace periphon {

/// The channels of sound inside the engine: an ambiX field, then perhaps a head-locked pair.
/// Sound with no field has order 0 and a silent W.
struct FieldShape {
    int order = 0;
    bool headLocked = false;

    int fieldChannels() const { return channelsOfOrder(order); }
    int headLockedChannels() const { return headLocked ? 2 : 0; }
    int channels() const { return fieldChannels() + headLockedChannels(); }
    bool operator==(const FieldShape&) const = default;
};

/// Seekable sound. One thread at a time may use it, never the audio thread.
class FieldSource {
public:
    virtual ~FieldSource() = default;

    virtual FieldShape shape() const = 0;
    /// The shape's channels, followed by those of any stems, which only a mixer uses.
    virtual int channels() const { return shape().channels(); }
    virtual int sampleRate() const = 0;
    /// Fills `out` with finite samples and returns how many frames; fewer only at the end.
    virtual int read(AudioView out) = 0;
    virtual void seek(std::int64_t frame) = 0;
    /// What has been found wrong while reading so far.
    virtual std::vector<Warning> warnings() const { return {}; }
};

/// Stands in for the sound of a film that has none, so that the clock still runs.
class NoSound final : public FieldSource {
public:
    explicit NoSound(int sampleRate = 48000) : sampleRate_(sampleRate) {}

    FieldShape shape() const override { return {}; }
    int sampleRate() const override { return sampleRate_; }
    int read(AudioView /*out*/) override { return 0; }
    void seek(std::int64_t /*frame*/) override {}

private:
    int sampleRate_;
};

} // namespace periphon
