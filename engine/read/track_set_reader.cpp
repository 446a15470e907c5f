#include "engine/read/track_set_reader.h"

#include "engine/read/rate_converter.h"
#include "engine/read/track_reader.h"

namespace periphon {

/// One track, unpacked and at the set's rate.
class TrackSetReader::Lane {
public:
    Lane(const TrackInfo& track, int sampleRate)
        : reader(track), channels(track.channels()), unpacking_(track.unpacking),
          coded_(track.codedChannels, unpacking_ ? kBlockFrames : 0),
          converter_({channels, track.sampleRate, [this](AudioView out) { return readUnpacked(out); },
                      [this](std::int64_t frame) { reader.seek(frame); }},
                     sampleRate) {}

    int read(AudioView out) { return converter_.read(out); }
    void seek(std::int64_t frame) { converter_.seek(frame); }

    TrackReader reader;
    const int channels;

private:
    int readUnpacked(AudioView out) {
        if (!unpacking_) {
            return reader.read(out);
        }
        const int count = reader.read(coded_.view().first(out.frames()));
        unpacking_->apply(coded_.view().first(count), out.first(count));
        return count;
    }

    std::optional<ChannelMix> unpacking_;
    AudioBuffer coded_;
    RateConverter converter_;
};

TrackSetReader::TrackSetReader(const TrackSet& tracks) {
    for (const TrackInfo& track : tracks.main) {
        lanes_.push_back(std::make_unique<Lane>(track, tracks.sampleRate()));
    }
    if (std::optional<TrackInfo> pair = tracks.pair) {
        if (pair->codedChannels == 1) {
            pair->unpacking = ChannelMix{1, 2, {{0, 0}, {0, 1}}};
        }
        lanes_.push_back(std::make_unique<Lane>(*pair, tracks.sampleRate()));
    }
}

TrackSetReader::~TrackSetReader() = default;

int TrackSetReader::read(AudioView out) {
    int longest = 0;
    int channel = 0;
    for (const auto& lane : lanes_) {
        const AudioView part = out.channelRange(channel, lane->channels);
        const int count = lane->read(part);
        silence(part.from(count));
        longest = std::max(longest, count);
        channel += lane->channels;
    }
    return longest;
}

void TrackSetReader::seek(std::int64_t frame) {
    for (const auto& lane : lanes_) {
        lane->seek(frame);
    }
}

std::int64_t TrackSetReader::bytesRead() const {
    std::int64_t bytes = 0;
    for (const auto& lane : lanes_) {
        bytes += lane->reader.bytesRead();
    }
    return bytes;
}

std::vector<Warning> TrackSetReader::warnings() const {
    std::vector<Warning> all;
    for (const auto& lane : lanes_) {
        all.insert(all.end(), lane->reader.warnings().begin(), lane->reader.warnings().end());
    }
    return all;
}

} // namespace periphon
