#pragma once

#include "engine/read/file_reader.h"

namespace periphon {

/// One track on the film's timeline, through its reader's decoder. If the file is written over, the sound
/// fades out and the time runs on, so that the new file can be taken up where the old one would have been.
class TrackReader {
public:
    /// Throws InputError.
    explicit TrackReader(const TrackInfo& track);

    /// Returns the frames written; fewer than asked only at the end.
    int read(AudioView out);
    void seek(std::int64_t frame);
    std::int64_t bytesRead() const { return decoder_->file().bytesRead(); }
    const std::vector<Warning>& warnings() const { return decoder_->warnings(); }

private:
    int fillWithSilence(AudioView out);

    std::unique_ptr<TrackDecoder> decoder_;
    std::int64_t position_ = 0;
    bool isWrittenOver_ = false;
    int fadedFrames_ = 0;
    std::vector<float> lastSamples_;
};

} // namespace periphon
