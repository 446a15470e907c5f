#include "engine/write/sound_track.h"

#include "engine/dsp/levels.h"

namespace periphon {
namespace {

CoderHandle encoderFor(SoundCoding coding, int channels, int sampleRate, ContainerType wrapping) {
    CoderHandle encoder = makeSoundEncoder(coding, channels, sampleRate);
    encoder->ch_layout = {AV_CHANNEL_ORDER_UNSPEC, channels};
    std::map<std::string, std::string> options;
    if (coding == SoundCoding::Aac) {
        av_channel_layout_from_mask(&encoder->ch_layout,
                                    channels == 2 ? AV_CH_LAYOUT_STEREO : AV_CH_LAYOUT_4POINT0);
        // These tools replace a band by noise or by its neighbour channel, which loses its direction.
        options = {{"aac_pns", "0"}, {"aac_is", "0"}};
    } else if (coding == SoundCoding::Opus) {
        // Matroska holds only TBE, which Opus knows as plain channels. Family 2 says that they are ambiX.
        options = {{"mapping_family", wrapping == ContainerType::Matroska ? "255" : "2"}};
    }
    openEncoder(*encoder, options);
    return encoder;
}

} // namespace

CoderHandle makeSoundEncoder(SoundCoding coding, int channels, int sampleRate) {
    constexpr int kBitRatePerChannel = 128'000; // YouTube asks for 768 kb/s for six channels
    constexpr std::array kNames{"pcm_s24le", "aac", "libopus", "flac"};
    constexpr std::array kFormats{AV_SAMPLE_FMT_S32, AV_SAMPLE_FMT_FLTP, AV_SAMPLE_FMT_FLT,
                                  AV_SAMPLE_FMT_S32};
    CoderHandle encoder = makeEncoder(keyAmong(kNames, coding).c_str());
    encoder->sample_fmt = kFormats.at(static_cast<std::size_t>(coding));
    encoder->sample_rate = sampleRate;
    encoder->time_base = {1, sampleRate};
    encoder->bit_rate = kBitRatePerChannel * channels;
    return encoder;
}

SoundTrack::SoundTrack(Muxer& muxer, SoundCoding coding, int channels, int sampleRate,
                       std::function<int(AudioView)> read)
    : muxer_(muxer), read_(std::move(read)),
      encoder_(encoderFor(coding, channels, sampleRate, muxer.wrapping())), track_(muxer.addTrack(*encoder_)),
      block_(channels, encoder_->frame_size > 0 ? encoder_->frame_size : 1024),
      written_{.energies = std::vector<double>(channels)} {}

void WrittenSound::addEnergies(ConstAudioView sound) {
    for (int channel = 0; channel < sound.channels(); ++channel) {
        energies[channel] += energyOf(sound.channel(channel));
    }
}

void WrittenSound::admit(ConstAudioView sound, int sampleRate) {
    if (frames + sound.frames() == 0) {
        throw InputError(
            "Nothing is written, because there is no sound: it is empty, or none of it can be decoded.");
    }
    requireNoOvers(sound, static_cast<double>(frames) / sampleRate);
    frames += sound.frames();
}

FrameHandle frameFor(const AVCodecContext& encoder, AudioView sound, std::int64_t timestamp) {
    FrameHandle frame(av_frame_alloc());
    frame->format = encoder.sample_fmt;
    frame->nb_samples = sound.frames();
    frame->pts = timestamp;
    if (av_channel_layout_copy(&frame->ch_layout, &encoder.ch_layout) < 0 ||
        av_frame_get_buffer(frame.get(), 0) < 0) {
        throw std::bad_alloc();
    }
    if (frame->format == AV_SAMPLE_FMT_FLT) {
        interleave(sound, {reinterpret_cast<float*>(frame->data[0]),
                           static_cast<std::size_t>(sound.channels() * sound.frames())});
    }
    for (int channel = 0; channel < sound.channels(); ++channel) {
        const std::span<float> samples = sound.channel(channel);
        if (frame->format == AV_SAMPLE_FMT_FLTP) {
            std::ranges::copy(samples, reinterpret_cast<float*>(frame->extended_data[channel]));
        }
        constexpr float kSteps = 1 << 23;
        for (int index = 0; frame->format == AV_SAMPLE_FMT_S32 && index < sound.frames(); ++index) {
            const auto step = static_cast<std::int32_t>(
                std::lrint(std::clamp(samples[index] * kSteps, -kSteps, kSteps - 1)));
            reinterpret_cast<std::int32_t*>(frame->data[0])[index * sound.channels() + channel] = step * 256;
            samples[index] = static_cast<float>(step) / kSteps;
        }
    }
    return frame;
}

bool SoundTrack::writeUntil(double seconds) {
    const auto write = [this](AVPacket& packet) { muxer_.write(track_, packet); };
    while (!hasEnded_ && static_cast<double>(written_.frames) < seconds * encoder_->sample_rate) {
        const AudioView sound = block_.view().first(read_(block_.view()));
        const std::int64_t start = written_.frames;
        written_.admit(sound, encoder_->sample_rate);
        if (sound.frames() > 0) {
            encode(*encoder_, frameFor(*encoder_, sound, start).get(), write);
            written_.addEnergies(sound);
        }
        hasEnded_ = sound.frames() < block_.frames();
        if (hasEnded_) {
            encode(*encoder_, nullptr, write);
        }
    }
    return !hasEnded_;
}

} // namespace periphon
