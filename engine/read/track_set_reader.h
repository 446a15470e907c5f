#pragma once

#include "engine/read/track_reader.h"

#include <list>
#include <memory>

namespace periphon {

/// Reads tracks side by side, at the first one's rate, as their channels are stored: unpacked, but in no
/// other way converted. A track that ends early goes on as silence.
class TrackSetReader {
public:
    static constexpr int kBlockFrames = 4096;

    /// Throws InputError.
    explicit TrackSetReader(const TrackSet& tracks);

    /// Up to `kBlockFrames`. Returns the frames written; fewer than asked only at the end.
    int read(AudioView out);
    void seek(std::int64_t frame);
    std::int64_t bytesRead() const;
    std::vector<Warning> warnings() const;

private:
    std::list<TrackReader> readers_; // a list, because `sources_` refer to them
    std::vector<std::unique_ptr<FieldSource>> sources_;
};

} // namespace periphon
