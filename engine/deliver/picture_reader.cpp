#include "engine/deliver/picture_reader.h"

#include "engine/media/file_name.h"

extern "C" {
#include <libavutil/opt.h>
#include <libavutil/pixdesc.h>
#include <libswscale/swscale.h>
}

#include <utility>

namespace periphon {

PictureReader::PictureReader(const PictureInfo& picture) : path_(picture.path), container_(picture.path) {
    container_.findStreamInfo();
    for (int index = 0, number = 0; index < container_.streamCount(); ++index) {
        AVStream& each = container_.stream(index);
        const bool isWanted =
            each.codecpar->codec_type == AVMEDIA_TYPE_VIDEO && ++number == picture.trackNumber;
        each.discard = isWanted ? AVDISCARD_DEFAULT : AVDISCARD_ALL;
        stream_ = isWanted ? &each : stream_;
    }
    if (stream_ == nullptr) {
        throw InputError(quotedName(path_) + " has changed on disk. Open it again.");
    }
    origin_ = std::llround(picture.origin / av_q2d(stream_->time_base));
}

AVPacket* PictureReader::nextPacket() {
    do {
        av_packet_unref(packet_.get());
        const int error = av_read_frame(&container_.format(), packet_.get());
        if (error == AVERROR_EOF) {
            return nullptr;
        }
        if (error < 0) {
            throw InputError(quotedName(path_) + " cannot be read to its end: " + ffmpegErrorText(error) +
                             ".");
        }
    } while (packet_->stream_index != stream_->index);
    for (std::int64_t* time : {&packet_->pts, &packet_->dts}) {
        *time -= *time != AV_NOPTS_VALUE ? origin_ : 0;
    }
    return packet_.get();
}

const AVFrame* PictureReader::nextFrame() {
    if (!decoder_) {
        const AVCodec* codec = avcodec_find_decoder(stream_->codecpar->codec_id);
        decoder_.reset(avcodec_alloc_context3(codec));
        avcodec_parameters_to_context(decoder_.get(), stream_->codecpar);
        decoder_->thread_count = 0;
        decoder_->pkt_timebase = stream_->time_base;
        if (const int error = avcodec_open2(decoder_.get(), codec, nullptr); error < 0) {
            throw InputError("The picture in " + quotedName(path_) +
                             " cannot be decoded: " + ffmpegErrorText(error) + ".");
        }
    }
    // A damaged frame is passed over, as in playback.
    for (int error = 0; (error = avcodec_receive_frame(decoder_.get(), frame_.get())) != AVERROR_EOF;) {
        if (error == 0) {
            return frame_.get();
        }
        if (avcodec_send_packet(decoder_.get(), nextPacket()) == AVERROR_EOF) {
            break;
        }
    }
    return nullptr;
}

void PictureReader::seekBefore(double seconds) {
    av_seek_frame(&container_.format(), stream_->index,
                  origin_ + std::llround(seconds / av_q2d(stream_->time_base)), AVSEEK_FLAG_BACKWARD);
    if (decoder_) {
        avcodec_flush_buffers(decoder_.get());
    }
}

FrameHandle FrameScaler::scale(const AVFrame& frame) {
    const int isFullRange = frame.color_range == AVCOL_RANGE_JPEG ? 1 : 0;
    const std::array kind{frame.width, frame.height, frame.format, static_cast<int>(frame.colorspace),
                          static_cast<int>(frame.color_range)};
    if (std::exchange(madeFor_, kind) != kind) {
        // The range must be told first, or it settles on a plain copy.
        scaler_.reset(sws_alloc_context(), sws_freeContext);
        for (const auto& [name, value] : std::initializer_list<std::pair<const char*, int>>{
                 {"srcw", frame.width},
                 {"srch", frame.height},
                 {"src_format", frame.format},
                 {"src_range", isFullRange},
                 {"dstw", width_},
                 {"dsth", height_},
                 {"dst_format", format_},
                 {"sws_flags", SWS_BICUBIC | SWS_ACCURATE_RND}}) {
            av_opt_set_int(scaler_.get(), name, value, 0);
        }
        if (sws_init_context(scaler_.get(), nullptr, nullptr) < 0) {
            throw InputError("The picture's pixels are of a kind that cannot be converted.");
        }
        // A film that does not tell its colours has those of television of its size.
        const int colours = frame.colorspace != AVCOL_SPC_UNSPECIFIED ? frame.colorspace
                            : frame.height > 576                      ? SWS_CS_ITU709
                                                                      : SWS_CS_ITU601;
        constexpr int kUnchanged = 1 << 16;
        sws_setColorspaceDetails(scaler_.get(), sws_getCoefficients(colours), isFullRange,
                                 sws_getCoefficients(SWS_CS_ITU709), 0, 0, kUnchanged, kUnchanged);
    }
    FrameHandle scaled(av_frame_alloc());
    scaled->width = width_;
    scaled->height = height_;
    scaled->format = format_;
    if (av_frame_get_buffer(scaled.get(), 0) < 0) {
        throw std::bad_alloc();
    }
    sws_scale(scaler_.get(), frame.data, frame.linesize, 0, frame.height, scaled->data, scaled->linesize);
    return scaled;
}

} // namespace periphon
