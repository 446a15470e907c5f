#include "engine/read/track_reader.h"

#include "engine/dsp/fade.h"

namespace periphon {

TrackReader::TrackReader(const TrackInfo& track)
    : decoder_((track.reader != nullptr ? *track.reader : ffmpegReader()).decode(track)),
      lastSamples_(track.codedChannels) {}

void TrackReader::seek(std::int64_t frame) {
    position_ = frame;
    std::ranges::fill(lastSamples_, 0.0F);
    isWrittenOver_ = isWrittenOver_ || decoder_->file().wasWrittenOver();
    if (!isWrittenOver_) {
        decoder_->seek(frame);
    }
}

int TrackReader::read(AudioView out) {
    const int done = isWrittenOver_ ? 0 : decoder_->read(out);
    position_ += done;
    for (int channel = 0; done > 0 && channel < std::ssize(lastSamples_); ++channel) {
        lastSamples_[channel] = out.channel(channel)[done - 1];
    }
    if (done == out.frames()) {
        return done;
    }
    isWrittenOver_ = isWrittenOver_ || decoder_->file().wasWrittenOver();
    return done + (isWrittenOver_ ? fillWithSilence(out.from(done)) : 0);
}

int TrackReader::fillWithSilence(AudioView out) {
    const TrackInfo& track = decoder_->track();
    decoder_->warn("being-replaced", "is being written over, and is silent until the new file is whole");
    const int fade = fadeFrames(track.sampleRate);
    out = out.first(static_cast<int>(std::clamp<std::int64_t>(
        std::llround(track.duration * track.sampleRate) - position_, 0, out.frames())));
    silence(out);
    for (int frame = 0; frame < out.frames() && fadedFrames_ < fade; ++frame) {
        const float gain = 1 - smoothStep(static_cast<float>(++fadedFrames_) / fade);
        for (int channel = 0; channel < track.codedChannels; ++channel) {
            out.channel(channel)[frame] = gain * lastSamples_[channel];
        }
    }
    position_ += out.frames();
    return out.frames();
}

} // namespace periphon
