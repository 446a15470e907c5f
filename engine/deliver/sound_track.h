#pragma once

#include "engine/deliver/muxer.h"

namespace periphon {

/// Encodes channels as they come, with no speaker label that would make a codec or a player remix them.
class SoundTrack final : public TrackWriter {
public:
    /// `read` fills its argument, and returns how many frames; fewer only at the end.
    SoundTrack(Muxer& muxer, SoundCoding coding, int channels, int sampleRate,
               std::function<int(AudioView)> read);

    bool writeUntil(double seconds) override;

    std::int64_t frames() const { return frames_; }
    /// Of what went into the encoder, for each channel.
    const std::vector<double>& energies() const { return energies_; }
    /// Before anything beyond full scale was cut off.
    float peak() const { return peak_; }

private:
    FrameHandle frameOf(AudioView sound);

    Muxer& muxer_;
    std::function<int(AudioView)> read_;
    CoderHandle encoder_;
    int track_;
    AudioBuffer block_;
    std::int64_t frames_ = 0;
    bool hasEnded_ = false;
    std::vector<double> energies_;
    float peak_ = 0;
};

} // namespace periphon
