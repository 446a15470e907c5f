#include "engine/media/track_set_reader.h"

#include "engine/dsp/resampler.h"
#include "engine/media/track_reader.h"

#include <numeric>

namespace periphon {

/// One track, unpacked and at the set's rate.
class TrackSetReader::Lane {
public:
    Lane(const TrackInfo& track, int sampleRate)
        : reader(track), channels(track.channels()), unpacking_(track.unpacking), ownRate_(track.sampleRate),
          rate_(sampleRate), coded_(track.codedChannels, unpacking_ ? kBlockFrames : 0),
          waiting_(channels, ownRate_ != rate_ ? kBlockFrames : 0) {
        seek(0);
    }

    int read(AudioView out) { return resampler_ ? readResampled(out) : readUnpacked(out); }

    void seek(std::int64_t frame) {
        if (ownRate_ == rate_) {
            reader.seek(frame);
            return;
        }
        // Start where both rates have a sample, and early enough for the resampler to settle.
        const int period = rate_ / std::gcd(rate_, ownRate_);
        position_ = std::max<std::int64_t>(0, frame - kBlockFrames) / period * period;
        ownPosition_ = position_ * ownRate_ / rate_;
        end_ = INT64_MAX;
        unread_ = {};
        reader.seek(ownPosition_);
        resampler_.emplace(channels, ownRate_, rate_);
        AudioBuffer unwanted(channels, static_cast<int>(frame - position_));
        readResampled(unwanted.view());
    }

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

    int readResampled(AudioView out) {
        for (int done = 0; done < out.frames();) {
            if (unread_.frames() == 0) {
                const int count = readUnpacked(waiting_.view());
                silence(waiting_.view().from(count));
                ownPosition_ += count;
                end_ = count < kBlockFrames ? ownPosition_ * rate_ / ownRate_ : end_;
                unread_ = waiting_.view();
            }
            const Resampler::Progress progress = resampler_->process(unread_, out.from(done));
            unread_ = unread_.from(progress.read);
            done += progress.written;
        }
        const auto count = static_cast<int>(std::clamp<std::int64_t>(end_ - position_, 0, out.frames()));
        position_ += count;
        return count;
    }

    std::optional<ChannelMix> unpacking_;
    int ownRate_;
    int rate_;
    AudioBuffer coded_;
    AudioBuffer waiting_;
    ConstAudioView unread_;
    std::optional<Resampler> resampler_;
    std::int64_t ownPosition_ = 0;
    std::int64_t position_ = 0;
    std::int64_t end_ = INT64_MAX;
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
