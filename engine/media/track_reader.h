#pragma once

#include "engine/media/container.h"
#include "engine/media/media_info.h"

namespace periphon {

/// Decodes one track onto the film's timeline: codec delay and edits are taken out, and a late start or
/// a damaged stretch becomes silence, so that what follows stays in sync.
class TrackReader {
public:
    explicit TrackReader(TrackInfo track);

    /// Returns the frames written; fewer than asked only at the end.
    int read(AudioView out);
    void seek(std::int64_t frame);
    std::int64_t bytesRead() const { return container_->file().bytesRead(); }
    const std::vector<Warning>& warnings() const { return warnings_; }

private:
    void openAtStart();
    bool seekBefore(double seconds);
    bool receiveFrame();
    bool decodeNext();
    void placeDecoded();
    int standIn(AudioView out);
    void warn(const std::string& code, const std::string& problem);
    void warn(const Warning& warning);

    TrackInfo track_;
    std::optional<Container> container_;
    CHandle<AVCodecContext, avcodec_free_context> decoder_;
    PacketHandle packet_;
    CHandle<AVFrame, av_frame_free> frame_;

    // Positions are frames on the timeline.
    AudioBuffer decoded_;
    std::int64_t decodedStart_ = 0;
    std::int64_t decodedEnd_ = 0;
    std::int64_t position_ = 0;
    std::int64_t end_ = INT64_MAX;
    std::int64_t firstWantedTimestamp_ = INT64_MIN; // in the stream's own units
    bool atStart_ = true;
    bool trustNextTimestamp_ = true;
    bool isWrittenOver_ = false;
    int framesStoodIn_ = 0;
    std::vector<float> lastSamples_ = std::vector<float>(track_.codedChannels);
    std::vector<Warning> warnings_;
};

} // namespace periphon
