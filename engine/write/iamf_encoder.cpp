#include "engine/write/iamf_encoder.h"

#include "engine/write/mp4_index.h"

#include <numeric>

namespace periphon {
namespace {

CoderHandle substreamEncoder(SoundCoding coding, int channels, int sampleRate) {
    CoderHandle encoder = makeSoundEncoder(coding, channels, sampleRate);
    encoder->bits_per_raw_sample = coding == SoundCoding::Opus ? 0 : 24;
    av_channel_layout_default(&encoder->ch_layout, channels);
    std::map<std::string, std::string> options;
    if (coding == SoundCoding::Flac) {
        options = {{"frame_size", "1024"}, {"ch_mode", "indep"}};
    }
    openEncoder(*encoder, options);
    return encoder;
}

iamf::CodecConfig configOf(SoundCoding coding, const AVCodecContext& encoder) {
    const int frame = encoder.frame_size > 0 ? encoder.frame_size : 1024;
    if (coding == SoundCoding::Opus) {
        return {iamf::Codec::Opus,   "Opus", frame, -(3840 + frame - 1) / frame,
                encoder.sample_rate, 0,      true,  encoder.initial_padding};
    }
    const bool isFlac = coding == SoundCoding::Flac;
    return {isFlac ? iamf::Codec::Flac : iamf::Codec::Pcm,
            isFlac ? "fLaC" : "ipcm",
            frame,
            0,
            encoder.sample_rate,
            24};
}

iamf::Descriptors descriptorsOf(FieldShape shape, const iamf::CodecConfig& config) {
    using namespace iamf;
    const auto gain = [&](std::uint32_t id) {
        return Gain{{id, static_cast<std::uint32_t>(config.sampleRate)}};
    };
    const int channels = shape.fieldChannels();
    Element scene{Element::Type::Scene, 0, std::vector<std::uint32_t>(channels), 0,
                  ChannelMix::selecting(channels, 0, channels)};
    std::iota(scene.substreams.begin(), scene.substreams.end(), 0);
    // Players render a scene for headphones only if it is marked so, and take plain stereo as head-locked.
    Descriptors descriptors{Profile::Simple,
                            {{0, config}},
                            {{1, scene}},
                            {{"Main mix", 1, {{1, Mix::Headphones::Binaural, gain(101)}}, gain(100)}}};
    if (shape.headLocked) {
        descriptors.profile = Profile::Base;
        descriptors.elements[2] = {.type = Element::Type::Channels,
                                   .substreams = {static_cast<std::uint32_t>(channels)},
                                   .layers = {{Layer::kStereo, 1, 1}}};
        descriptors.mixes[0].parts.push_back({2, Mix::Headphones::Stereo, gain(102)});
    }
    return descriptors;
}

/// FFmpeg's muxer either lacks IAMF or splits it up. It leaves ALAC packets unchanged, so the track is added
/// as ALAC, and `describeIn` replaces its sample entry.
int addPlaceholderTrack(Muxer& muxer, const iamf::CodecConfig& config) {
    const CHandle<AVCodecParameters, avcodec_parameters_free> codec(avcodec_parameters_alloc());
    codec->codec_type = AVMEDIA_TYPE_AUDIO;
    codec->codec_id = AV_CODEC_ID_ALAC;
    codec->sample_rate = config.sampleRate;
    codec->frame_size = config.frameSamples;
    codec->extradata_size = 36;
    codec->extradata =
        static_cast<std::uint8_t*>(av_mallocz(codec->extradata_size + AV_INPUT_BUFFER_PADDING_SIZE));
    av_channel_layout_default(&codec->ch_layout, 2);
    return muxer.addTrack(*codec, {1, config.sampleRate});
}

} // namespace

IamfEncoder::IamfEncoder(FieldSource& sound, SoundCoding coding) : sound_(sound) {
    const FieldShape shape = sound.shape();
    for (int index = 0; index < shape.fieldChannels() + (shape.headLocked ? 1 : 0); ++index) {
        encoders_.push_back(
            substreamEncoder(coding, index < shape.fieldChannels() ? 1 : 2, sound.sampleRate()));
    }
    descriptors_ = descriptorsOf(shape, configOf(coding, *encoders_.front()));
    block_ = AudioBuffer(shape.channels(), descriptors_.firstConfig().frameSamples);
    written_.energies.resize(shape.channels());
}

std::optional<IamfEncoder::Unit> IamfEncoder::next() {
    const int count = hasEnded_ ? 0 : sound_.read(block_.view());
    hasEnded_ = count < block_.frames();
    silence(block_.view().from(count));
    written_.admit(block_.view().first(count), sound_.sampleRate());
    const int delay = descriptors_.firstConfig().preSkip;
    const auto samples =
        static_cast<int>(std::min<std::int64_t>(delay + written_.frames - encoded_, block_.frames()));
    if (samples <= 0) {
        return std::nullopt;
    }
    const iamf::Trim trim{static_cast<std::uint32_t>(encoded_ == 0 ? delay : 0),
                          static_cast<std::uint32_t>(block_.frames() - samples)};
    std::vector<std::string> frames(encoders_.size());
    std::vector<std::exception_ptr> failures(encoders_.size());
    loop_.run(static_cast<int>(encoders_.size()), [&](int index) {
        try {
            AVCodecContext& encoder = *encoders_[index];
            const AudioView sound = block_.view().channelRange(index, encoder.ch_layout.nb_channels);
            encode(encoder, frameFor(encoder, sound, encoded_).get(), [&](const AVPacket& packet) {
                frames[index] = iamf::frameBytes(
                    index, trim,
                    {reinterpret_cast<const char*>(packet.data), static_cast<std::size_t>(packet.size)});
            });
        } catch (...) {
            failures[index] = std::current_exception();
        }
    });
    Unit unit{{}, encoded_ - delay, samples};
    for (std::size_t index = 0; index < frames.size(); ++index) {
        if (failures[index]) {
            std::rethrow_exception(failures[index]);
        }
        unit.bytes += frames[index];
    }
    written_.addEnergies(block_.view());
    encoded_ += block_.frames();
    return unit;
}

IamfSoundTrack::IamfSoundTrack(Muxer& muxer, FieldSource& sound, SoundCoding coding)
    : muxer_(muxer), encoder_(sound, coding),
      track_(addPlaceholderTrack(muxer, encoder_.descriptors().firstConfig())) {}

bool IamfSoundTrack::writeUntil(double seconds) {
    const iamf::CodecConfig& config = encoder_.descriptors().firstConfig();
    for (; static_cast<double>(units_ * config.frameSamples) < seconds * config.sampleRate; ++units_) {
        std::optional<IamfEncoder::Unit> unit = encoder_.next();
        if (!unit) {
            return false;
        }
        const PacketHandle packet(av_packet_alloc());
        packet->data = reinterpret_cast<std::uint8_t*>(unit->bytes.data());
        packet->size = static_cast<int>(unit->bytes.size());
        packet->pts = packet->dts = unit->start;
        packet->duration = unit->samples;
        packet->flags = AV_PKT_FLAG_KEY;
        muxer_.write(track_, *packet);
    }
    return true;
}

void IamfSoundTrack::describeIn(const PendingFile& file) const {
    using tags::bigEndian;
    const std::string descriptors = iamf::bytesOf(encoder_.descriptors());
    const std::string body =
        bigEndian(1, 8) + bigEndian(0, 8) + bigEndian(16) + bigEndian(0, 8); // no channels and no rate
    Mp4Index index(file);
    index.replace(track_, Mp4Index::kSampleEntry,
                  boxOf("iamf", body + boxOf("iacb", "\1" + iamf::leb128(descriptors.size()) + descriptors)));
    if (const int roll = encoder_.descriptors().firstConfig().roll; roll != 0) {
        index.addInside(
            track_, Mp4Index::kSampleTable,
            boxOf("sgpd", bigEndian(1 << 24) + "roll" + bigEndian(2) + bigEndian(1) + bigEndian(roll, 2)) +
                fullBoxOf("sbgp", "roll" + bigEndian(1) + bigEndian(units_) + bigEndian(1)));
    }
    index.replaceBrand("iso2", "iso6");
    index.replaceBrand("mp41", "iamf");
    index.save();
}

} // namespace periphon
