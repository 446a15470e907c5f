#pragma once

#include "engine/read/container.h"
#include "engine/read/file_reader.h"

namespace periphon {

class FfmpegDecoder final : public TrackDecoder {
public:
    /// Throws InputError.
    explicit FfmpegDecoder(const TrackInfo& info);

    int read(AudioView out) override;
    void seek(std::int64_t frame) override;
    const PatchedFile& file() const override { return container_->file(); }

private:
    void openAtStart();
    bool seekBefore(double seconds);
    bool receiveFrame();
    bool decodeNext();
    void placeDecoded();

    std::optional<Container> container_;
    CoderHandle decoder_;
    PacketHandle packet_;
    FrameHandle frame_;

    // Positions are frames on the timeline.
    AudioBuffer decoded_;
    std::int64_t decodedStart_ = 0;
    std::int64_t decodedEnd_ = 0;
    std::int64_t position_ = 0;
    std::int64_t end_ = INT64_MAX;
    std::int64_t firstWantedTimestamp_ = INT64_MIN; // in the stream's own units
    bool atStart_ = true;
    bool trustNextTimestamp_ = true;
};

} // namespace periphon
