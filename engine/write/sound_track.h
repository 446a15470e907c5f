#pragma once

#include "engine/write/muxer.h"

namespace periphon {

/// What went into an encoder.
struct WrittenSound {
    std::int64_t frames = 0;
    std::vector<double> energies; ///< for each channel

    /// Counts the next block, which is empty at the end. Throws a Refusal if it would be clipped, and
    /// InputError if there has been no sound at all.
    void admit(ConstAudioView sound, int sampleRate);
    void addEnergies(ConstAudioView sound);
};

/// Not yet open, and with no channel layout.
CoderHandle makeSoundEncoder(SoundCoding coding, int channels, int sampleRate);
/// For an encoder of floats or of 24 bits. For the latter, `sound` itself is rounded too.
FrameHandle frameFor(const AVCodecContext& encoder, AudioView sound, std::int64_t timestamp);

/// Encodes channels as they come, with no speaker label that would make a codec or a player remix them.
class SoundTrack final : public TrackWriter {
public:
    /// `read` fills its argument, and returns how many frames; fewer only at the end.
    SoundTrack(Muxer& muxer, SoundCoding coding, int channels, int sampleRate,
               std::function<int(AudioView)> read);

    bool writeUntil(double seconds) override;

    const WrittenSound& written() const { return written_; }

private:
    Muxer& muxer_;
    std::function<int(AudioView)> read_;
    CoderHandle encoder_;
    int track_;
    AudioBuffer block_;
    WrittenSound written_;
    bool hasEnded_ = false;
};

} // namespace periphon
