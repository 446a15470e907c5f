#include "engine/read/codecs/substream_decoder.h"

#include "engine/read/codecs/sample_conversion.h"

namespace periphon {
namespace {

const AVCodec* codecFor(const iamf::CodecConfig& config) {
    if (config.codec == iamf::Codec::Opus) {
        // FFmpeg's own decoder holds samples back in speech mode, so that its frames are not those that were
        // coded.
        const AVCodec* reference = avcodec_find_decoder_by_name("libopus");
        return reference != nullptr ? reference : avcodec_find_decoder(AV_CODEC_ID_OPUS);
    }
    const std::string pcm = "pcm_s" + std::to_string(config.bits) + (config.isLittleEndian ? "le" : "be");
    return config.codec == iamf::Codec::Pcm
               ? avcodec_find_decoder_by_name(pcm.c_str())
               : avcodec_find_decoder(config.codec == iamf::Codec::Aac ? AV_CODEC_ID_AAC : AV_CODEC_ID_FLAC);
}

/// The config says two channels, whatever the substream has.
std::string extradataFor(const iamf::CodecConfig& config, int channels) {
    std::string bytes = config.header;
    const auto setBits = [&](std::size_t place, int mask, int value) {
        bytes.resize(std::max(bytes.size(), place + 1));
        bytes[place] = static_cast<char>((bytes[place] & ~mask) | value);
    };
    if (config.codec == iamf::Codec::Opus) {
        return "OpusHead\1" + std::string(1, static_cast<char>(channels)) + std::string(9, 0);
    }
    if (config.codec == iamf::Codec::Flac) {
        setBits(12, 0x0E, (channels - 1) << 1);
    } else if (config.codec == iamf::Codec::Aac) {
        const bool spellsItsRate = (tags::Cursor(bytes).number(2) >> 7 & 15) == 15;
        setBits(spellsItsRate ? 4 : 1, 0x78, channels << 3);
    }
    return bytes;
}

} // namespace

SubstreamDecoder::SubstreamDecoder(const iamf::CodecConfig& config, int channels)
    : decoder_(avcodec_alloc_context3(codecFor(config))) {
    initFfmpeg();
    const std::string extradata = extradataFor(config, channels);
    decoder_->extradata =
        static_cast<std::uint8_t*>(av_mallocz(extradata.size() + AV_INPUT_BUFFER_PADDING_SIZE));
    decoder_->extradata_size = static_cast<int>(extradata.size());
    std::ranges::copy(extradata, decoder_->extradata);
    decoder_->sample_rate = config.sampleRate;
    decoder_->request_sample_fmt = AV_SAMPLE_FMT_FLT;
    decoder_->flags2 |= AV_CODEC_FLAG2_SKIP_MANUAL;
    decoder_->err_recognition = AV_EF_CRCCHECK | AV_EF_EXPLODE;
    av_channel_layout_default(&decoder_->ch_layout, channels);
    if (const int error = avcodec_open2(decoder_.get(), nullptr, nullptr); error < 0) {
        throw iamf::Fault("has IAMF substreams that cannot be decoded: " + ffmpegErrorText(error));
    }
}

int SubstreamDecoder::decode(std::string_view payload, AudioView out) {
    // FFmpeg copies a packet that it does not own, and does not write to it.
    packet_->data = reinterpret_cast<std::uint8_t*>(const_cast<char*>(payload.data()));
    packet_->size = static_cast<int>(payload.size());
    const bool isDecoded = !payload.empty() && avcodec_send_packet(decoder_.get(), packet_.get()) == 0 &&
                           avcodec_receive_frame(decoder_.get(), frame_.get()) == 0 &&
                           frame_->ch_layout.nb_channels == out.channels() &&
                           frame_->nb_samples <= out.frames();
    const int count = isDecoded && toPlanarFloat(*frame_, out) ? frame_->nb_samples : 0;
    silence(out.from(count));
    if (count == 0) {
        reset();
    }
    return count;
}

} // namespace periphon
