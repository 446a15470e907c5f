#include "engine/read/track_set_reader.h"

#include "engine/read/rate_converter.h"

namespace periphon {
namespace {

/// One track with its `unpacking` applied. Its channels are as stored, so it has no shape.
class UnpackedTrack final : public FieldSource {
public:
    UnpackedTrack(TrackReader& reader, const TrackInfo& track)
        : reader_(reader), track_(track),
          coded_(track.codedChannels, track.unpacking ? TrackSetReader::kBlockFrames : 0) {}

    FieldShape shape() const override { return {}; }
    int channels() const override { return track_.channels(); }
    int sampleRate() const override { return track_.sampleRate; }
    void seek(std::int64_t frame) override { reader_.seek(frame); }

    int read(AudioView out) override {
        if (!track_.unpacking) {
            return reader_.read(out);
        }
        const int count = reader_.read(coded_.view().first(out.frames()));
        track_.unpacking.value().apply(coded_.view().first(count), out.first(count));
        return count;
    }

private:
    TrackReader& reader_;
    TrackInfo track_;
    AudioBuffer coded_;
};

} // namespace

TrackSetReader::TrackSetReader(const TrackSet& tracks) {
    std::vector<TrackInfo> all = tracks.all();
    if (tracks.pair && all.back().codedChannels == 1) {
        all.back().unpacking = ChannelMix{1, 2, {{0, 0}, {0, 1}}};
    }
    for (const TrackInfo& track : all) {
        sources_.push_back(atRate(std::make_unique<UnpackedTrack>(readers_.emplace_back(track), track),
                                  tracks.sampleRate()));
    }
}

int TrackSetReader::read(AudioView out) {
    int longest = 0;
    int channel = 0;
    for (const auto& source : sources_) {
        const AudioView part = out.channelRange(channel, source->channels());
        const int count = source->read(part);
        silence(part.from(count));
        longest = std::max(longest, count);
        channel += source->channels();
    }
    return longest;
}

void TrackSetReader::seek(std::int64_t frame) {
    for (const auto& source : sources_) {
        source->seek(frame);
    }
}

std::int64_t TrackSetReader::bytesRead() const {
    std::int64_t bytes = 0;
    for (const TrackReader& reader : readers_) {
        bytes += reader.bytesRead();
    }
    return bytes;
}

std::vector<Warning> TrackSetReader::warnings() const {
    std::vector<Warning> all;
    for (const TrackReader& reader : readers_) {
        all.insert(all.end(), reader.warnings().begin(), reader.warnings().end());
    }
    return all;
}

} // namespace periphon
