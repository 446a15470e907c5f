#include "engine/read/picture_reader.h"

#include "engine/base/file_name.h"

extern "C" {
#include <libavutil/imgutils.h>
#include <libavutil/opt.h>
#include <libavutil/pixdesc.h>
#include <libswscale/swscale.h>
}

#include <utility>

namespace periphon {

PictureReader::PictureReader(const PictureInfo& picture)
    : path_(picture.path), frameRate_(picture.frameRate), matrix_(picture.matrix),
      overridesMatrix_(picture.overridesMatrix), container_(picture.path) {
    container_.findStreamInfo();
    stream_ = &container_.pictureStream(picture.trackNumber);
    container_.readOnly(stream_->index);
    origin_ = std::llround(picture.origin / av_q2d(stream_->time_base));
    if (picture.stacking != PictureInfo::Stacking::None) {
        PictureInfo other = picture;
        other.path = picture.secondFile.empty() ? picture.path : picture.secondFile;
        other.trackNumber = picture.secondTrackNumber;
        other.stacking = PictureInfo::Stacking::None;
        second_ = std::make_unique<PictureReader>(other);
        joinsSideBySide_ = picture.stacking == PictureInfo::Stacking::SideBySide;
        secondComesFirst_ = picture.secondComesFirst;
    }
}

AVPacket* PictureReader::nextPacket() {
    do {
        if (const auto result = container_.readPacket(*packet_); result != Container::ReadResult::Packet) {
            damagedAt_ = result == Container::ReadResult::InvalidData ? readUntil_ : damagedAt_;
            return nullptr;
        }
    } while (packet_->stream_index != stream_->index);
    for (std::int64_t* time : {&packet_->pts, &packet_->dts}) {
        *time -= *time != AV_NOPTS_VALUE ? origin_ : 0;
    }
    readUntil_ = packet_->pts != AV_NOPTS_VALUE ? secondsOf(packet_->pts) + 1 / frameRate_ : readUntil_;
    return packet_.get();
}

void PictureReader::openDecoder(int threadType) {
    if (decoder_) {
        return;
    }
    const AVCodec* codec = avcodec_find_decoder(stream_->codecpar->codec_id);
    decoder_.reset(avcodec_alloc_context3(codec));
    avcodec_parameters_to_context(decoder_.get(), stream_->codecpar);
    decoder_->thread_count = 0;
    decoder_->thread_type = threadType;
    decoder_->pkt_timebase = stream_->time_base;
    if (const int error = avcodec_open2(decoder_.get(), codec, nullptr); error < 0) {
        throw InputError("The picture in " + quotedName(path_) +
                         " cannot be decoded: " + ffmpegErrorText(error) + ".");
    }
}

const AVFrame* PictureReader::nextFrame() {
    const AVFrame* first = decodeNext();
    if (!second_) {
        return first;
    }
    // After a seek, the two may start from different keyframes.
    const AVFrame* second = second_->decodeNext();
    while (first != nullptr && second != nullptr) {
        const double lead =
            secondsOf(first->best_effort_timestamp) - second_->secondsOf(second->best_effort_timestamp);
        if (std::abs(lead) < 0.5 / frameRate_) {
            break;
        }
        (lead > 0 ? second : first) = lead > 0 ? second_->decodeNext() : decodeNext();
    }
    return joinedWith(first, second);
}

const AVFrame* PictureReader::keyframeBefore(double seconds) {
    constexpr int kMostPackets = 600;
    openDecoder(FF_THREAD_SLICE);
    decoder_->skip_loop_filter = AVDISCARD_ALL;
    if (seconds > 0 || packet_->size > 0) {
        seekBefore(seconds);
    }
    const AVPacket* packet = nextPacket();
    for (int count = 0; packet != nullptr && (packet->flags & AV_PKT_FLAG_KEY) == 0 && count < kMostPackets;
         ++count) {
        packet = nextPacket();
    }
    const bool isDecoded = packet != nullptr && avcodec_send_packet(decoder_.get(), packet) == 0 &&
                           avcodec_send_packet(decoder_.get(), nullptr) == 0 &&
                           avcodec_receive_frame(decoder_.get(), frame_.get()) == 0;
    avcodec_flush_buffers(decoder_.get());
    const AVFrame* first = isDecoded ? labelledFrame() : nullptr;
    return second_ ? joinedWith(first, second_->keyframeBefore(seconds)) : first;
}

const AVFrame* PictureReader::joinedWith(const AVFrame* first, const AVFrame* second) {
    if (first == nullptr || second == nullptr || first->format != second->format ||
        first->width != second->width || first->height != second->height) {
        return nullptr;
    }
    joined_ = makeVideoFrame(first->width * (joinsSideBySide_ ? 2 : 1),
                             first->height * (joinsSideBySide_ ? 1 : 2), first->format);
    if (av_frame_copy_props(joined_.get(), first) < 0) {
        throw std::bad_alloc();
    }
    const auto format = static_cast<AVPixelFormat>(first->format);
    for (int plane = 0; plane < av_pix_fmt_count_planes(format); ++plane) {
        const int bytes = av_image_get_linesize(format, first->width, plane);
        const int rows =
            first->height >> (plane == 1 || plane == 2 ? av_pix_fmt_desc_get(format)->log2_chroma_h : 0);
        std::uint8_t* out = joined_->data[plane];
        for (const AVFrame* half : {secondComesFirst_ ? second : first, secondComesFirst_ ? first : second}) {
            av_image_copy_plane(out, joined_->linesize[plane], half->data[plane], half->linesize[plane],
                                bytes, rows);
            out += joinsSideBySide_ ? bytes : rows * joined_->linesize[plane];
        }
    }
    return joined_.get();
}

const AVFrame* PictureReader::labelledFrame() {
    const bool isUntagged =
        frame_->colorspace == AVCOL_SPC_UNSPECIFIED || frame_->colorspace == AVCOL_SPC_RESERVED;
    if (isUntagged || overridesMatrix_) {
        frame_->colorspace =
            matrix_.value_or(usualMatrixFor(frame_->width, frame_->height)) == ColourMatrix::Bt709
                ? AVCOL_SPC_BT709
                : AVCOL_SPC_SMPTE170M;
    }
    return frame_.get();
}

const AVFrame* PictureReader::decodeNext() {
    openDecoder(FF_THREAD_FRAME | FF_THREAD_SLICE);
    // A damaged frame is passed over, as in playback. Frames before the first that decodes may only lack
    // their keyframe.
    const auto noteFailure = [this](int error) {
        if (error < 0 && error != AVERROR(EAGAIN) && decodedUntil_) {
            damagedAt_ = decodedUntil_;
        }
    };
    for (int error = 0; (error = avcodec_receive_frame(decoder_.get(), frame_.get())) != AVERROR_EOF;) {
        if (error == 0) {
            noteFailure(frame_->decode_error_flags != 0 ? AVERROR_INVALIDDATA : 0);
            const std::int64_t time = frame_->best_effort_timestamp;
            decodedUntil_ =
                (time != AV_NOPTS_VALUE ? secondsOf(time) : decodedUntil_.value_or(0)) + 1 / frameRate_;
            return labelledFrame();
        }
        noteFailure(error);
        error = avcodec_send_packet(decoder_.get(), nextPacket());
        if (error == AVERROR_EOF) {
            break;
        }
        noteFailure(error);
    }
    return nullptr;
}

void PictureReader::seekBefore(double seconds) {
    decodedUntil_.reset();
    av_seek_frame(&container_.format(), stream_->index,
                  origin_ + std::llround(seconds / av_q2d(stream_->time_base)), AVSEEK_FLAG_BACKWARD);
    if (decoder_) {
        avcodec_flush_buffers(decoder_.get());
    }
    if (second_) {
        second_->seekBefore(seconds);
    }
}

FrameHandle FrameScaler::scale(const AVFrame& frame) {
    const int isFullRange = frame.color_range == AVCOL_RANGE_JPEG ? 1 : 0;
    const std::array kind{frame.width, frame.height, frame.format, static_cast<int>(frame.colorspace),
                          static_cast<int>(frame.color_range)};
    if (std::exchange(madeFor_, kind) != kind) {
        // The range must be set before initialising, or swscale chooses a plain copy.
        scaler_.reset(sws_alloc_context(), sws_freeContext);
        for (const auto& [name, value] : std::initializer_list<std::pair<const char*, int>>{
                 {"srcw", frame.width},
                 {"srch", frame.height},
                 {"src_format", frame.format},
                 {"src_range", isFullRange},
                 {"dstw", width_},
                 {"dsth", height_},
                 {"dst_format", format_},
                 {"sws_flags", quality_ == Quality::Fine ? SWS_BICUBIC | SWS_ACCURATE_RND : SWS_AREA}}) {
            av_opt_set_int(scaler_.get(), name, value, 0);
        }
        if (sws_init_context(scaler_.get(), nullptr, nullptr) < 0) {
            throw InputError("The picture's pixels are of a kind that cannot be converted.");
        }
        const int colours = frame.colorspace != AVCOL_SPC_UNSPECIFIED ? frame.colorspace : AVCOL_SPC_BT709;
        constexpr int kUnchanged = 1 << 16;
        sws_setColorspaceDetails(scaler_.get(), sws_getCoefficients(colours), isFullRange,
                                 sws_getCoefficients(SWS_CS_ITU709), 0, 0, kUnchanged, kUnchanged);
    }
    FrameHandle scaled = makeVideoFrame(width_, height_, format_);
    sws_scale(scaler_.get(), frame.data, frame.linesize, 0, frame.height, scaled->data, scaled->linesize);
    return scaled;
}

} // namespace periphon
