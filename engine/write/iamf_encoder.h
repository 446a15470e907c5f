#pragma once

#include "engine/base/parallel_loop.h"
#include "engine/formats/iamf/descriptors.h"
#include "engine/write/sound_track.h"

namespace periphon {

/// Makes IAMF's temporal units of a field, with a mono substream for each channel, and of any head-locked
/// pair.
class IamfEncoder {
public:
    struct Unit {
        std::string bytes;
        std::int64_t start = 0; ///< its first sample; the first unit's is negative by what is trimmed
        int samples = 0;        ///< less those trimmed from the end
    };

    /// `sound` outlives it. Everything here throws InputError.
    IamfEncoder(FieldSource& sound, SoundCoding coding);

    /// Nothing once all has been given.
    std::optional<Unit> next();
    /// With no loudness yet.
    const iamf::Descriptors& descriptors() const { return descriptors_; }
    const WrittenSound& written() const { return written_; }

private:
    FieldSource& sound_;
    std::vector<CoderHandle> encoders_;
    iamf::Descriptors descriptors_;
    AudioBuffer block_;
    WrittenSound written_;
    std::int64_t encoded_ = 0; // padding included
    bool hasEnded_ = false;
    ParallelLoop loop_;
};

/// The same in an MP4's track.
class IamfSoundTrack final : public TrackWriter {
public:
    IamfSoundTrack(Muxer& muxer, FieldSource& sound, SoundCoding coding);

    bool writeUntil(double seconds) override;
    const WrittenSound& written() const { return encoder_.written(); }
    /// Once the muxer has finished the file.
    void describeIn(const PendingFile& file) const;

private:
    Muxer& muxer_;
    IamfEncoder encoder_;
    int track_;
    std::int64_t units_ = 0;
};

} // namespace periphon
