#include "engine/read/container.h"
#include "tests/support/forge.h"

#include <opus_multistream.h>
#include <opus_projection.h>

namespace periphon::test {
namespace {

constexpr int kPacketFrames = 960;
constexpr int kPreSkip = 312; // the encoder's look-ahead
constexpr int kBitsPerChannel = 250'000;

class Encoder {
public:
    Encoder(int channels, int family) {
        int streams = 0;
        int coupled = 0;
        int gain = 0;
        int error = 0;
        QByteArray table(channels, 0);
        if (family == 3) {
            projection_.reset(opus_projection_ambisonics_encoder_create(
                kRate, channels, 3, &streams, &coupled, OPUS_APPLICATION_AUDIO, &error));
            table.resize(2 * channels * (streams + coupled));
            opus_projection_encoder_ctl(projection_.get(), OPUS_SET_BITRATE(kBitsPerChannel * channels));
            opus_projection_encoder_ctl(projection_.get(), OPUS_PROJECTION_GET_DEMIXING_MATRIX_GAIN(&gain));
            opus_projection_encoder_ctl(projection_.get(), OPUS_PROJECTION_GET_DEMIXING_MATRIX_REQUEST,
                                        table.data(), static_cast<int>(table.size()));
        } else {
            discrete_.reset(opus_multistream_surround_encoder_create(
                kRate, channels, 2, &streams, &coupled, reinterpret_cast<unsigned char*>(table.data()),
                OPUS_APPLICATION_AUDIO, &error));
            opus_multistream_encoder_ctl(discrete_.get(), OPUS_SET_BITRATE(kBitsPerChannel * channels));
        }
        header = "OpusHead\x01" + littleEndian(channels, 1) + littleEndian(kPreSkip, 2) +
                 littleEndian(kRate) + littleEndian(gain, 2) + littleEndian(family, 1) +
                 littleEndian(streams, 1) + littleEndian(coupled, 1) + table;
    }

    void encode(const float* samples, AVPacket& packet) {
        av_shrink_packet(&packet, projection_
                                      ? opus_projection_encode_float(projection_.get(), samples,
                                                                     kPacketFrames, packet.data, packet.size)
                                      : opus_multistream_encode_float(discrete_.get(), samples, kPacketFrames,
                                                                      packet.data, packet.size));
    }

    QByteArray header;

private:
    CHandle<OpusProjectionEncoder, opus_projection_encoder_destroy> projection_;
    CHandle<OpusMSEncoder, opus_multistream_encoder_destroy> discrete_;
};

} // namespace

QString writeAmbisonicOpus(const QString& name, ConstAudioView sound, int family) {
    Encoder encoder(sound.channels(), family);
    const QByteArray file = scratch(name).toUtf8();
    AVFormatContext* made = nullptr;
    avformat_alloc_output_context2(&made, nullptr, nullptr, file.constData());
    const CHandle<AVFormatContext, avformat_free_context> format(made);
    AVStream& stream = *avformat_new_stream(made, nullptr);
    AVCodecParameters& codec = *stream.codecpar;
    codec.codec_type = AVMEDIA_TYPE_AUDIO;
    codec.codec_id = AV_CODEC_ID_OPUS;
    codec.sample_rate = kRate;
    codec.ch_layout = {AV_CHANNEL_ORDER_UNSPEC, sound.channels()};
    codec.initial_padding = kPreSkip;
    codec.extradata_size = static_cast<int>(encoder.header.size());
    codec.extradata =
        static_cast<std::uint8_t*>(av_mallocz(codec.extradata_size + AV_INPUT_BUFFER_PADDING_SIZE));
    std::ranges::copy(encoder.header, codec.extradata);
    if (avio_open(&made->pb, file.constData(), AVIO_FLAG_WRITE) < 0 ||
        avformat_write_header(made, nullptr) < 0) {
        qFatal("%s cannot be written", file.constData());
    }
    Samples samples(sound.channels() * kPacketFrames);
    for (int frame = 0; frame + kPacketFrames <= sound.frames(); frame += kPacketFrames) {
        const PacketHandle packet(av_packet_alloc());
        av_new_packet(packet.get(), 1500 * sound.channels());
        interleave(sound.slice(frame, kPacketFrames), samples);
        encoder.encode(samples.data(), *packet);
        packet->pts = packet->dts = frame - kPreSkip;
        packet->duration = kPacketFrames;
        av_packet_rescale_ts(packet.get(), {1, kRate}, stream.time_base);
        av_write_frame(made, packet.get());
    }
    av_write_trailer(made);
    avio_closep(&made->pb);
    return scratch(name);
}

} // namespace periphon::test
