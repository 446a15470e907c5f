#include "engine/deliver/picture_track.h"

#include "engine/base/file_name.h"
#include "engine/deliver/damage.h"
#include "engine/read/levelled_frame.h"
#include "engine/read/picture_reader.h"
#include "engine/write/h264_encoder.h"

namespace periphon {
namespace {

void refuseDamage(const PictureReader& reader, const ExportPlan& plan) {
    if (const std::optional<double> seconds = reader.damagedAt(); seconds && !plan.allowsDamage) {
        throw damagedPicture(plan.picture, *seconds);
    }
}

/// Packets go through untouched.
class CopiedFilm final : public TrackWriter {
public:
    CopiedFilm(Muxer& muxer, const PictureInfo& picture)
        : muxer_(muxer), reader_(picture),
          track_(muxer.addTrack(*reader_.stream().codecpar, reader_.stream().time_base)),
          frameLength_(std::max(1LL, std::llround(1 / picture.frameRate / reader_.secondsOf(1)))) {
        muxer.copyHdrMetadata(track_, reader_.stream());
    }

    bool writeUntil(double seconds) override {
        while (!lastDecoded_ || reader_.secondsOf(*lastDecoded_) < seconds) {
            AVPacket* packet = reader_.nextPacket();
            if (packet == nullptr) {
                return false;
            }
            repairTimestamps(*packet);
            lastDecoded_ = packet->dts;
            muxer_.write(track_, *packet);
        }
        return true;
    }

private:
    // Matroska does not say when a frame is decoded, and FFmpeg cannot tell for the first few.
    void repairTimestamps(AVPacket& packet) const {
        const std::int64_t start = packet.pts != AV_NOPTS_VALUE ? packet.pts : 0;
        if (packet.dts == AV_NOPTS_VALUE) {
            packet.dts = lastDecoded_ ? *lastDecoded_ + frameLength_
                                      : start - reader_.stream().codecpar->video_delay * frameLength_;
        }
        packet.dts = lastDecoded_ ? std::max(packet.dts, *lastDecoded_ + 1) : packet.dts;
        packet.pts = std::max(packet.pts, packet.dts);
        packet.duration = packet.duration > 0 ? packet.duration : frameLength_;
    }

    Muxer& muxer_;
    PictureReader reader_;
    int track_;
    std::int64_t frameLength_;
    std::optional<std::int64_t> lastDecoded_;
};

int even(double size) {
    return std::max(2, static_cast<int>(size) / 2 * 2);
}

/// `frame` is YUV 4:2:0, and its eyes are top and bottom after `turn`.
void swapEyes(AVFrame& frame, const FrameTurn& turn) {
    for (int plane = 0; plane < 3; ++plane) {
        const int width = frame.width / (plane == 0 ? 1 : 2);
        const int rows = frame.height / (plane == 0 ? 1 : 2);
        const auto row = [&](int index) {
            return frame.data[plane] + std::ptrdiff_t{index} * frame.linesize[plane];
        };
        for (int index = 0; index < (turn.transposes ? rows : rows / 2); ++index) {
            std::swap_ranges(row(index), row(index) + (turn.transposes ? width / 2 : width),
                             turn.transposes ? row(index) + (width + 1) / 2 : row(index + (rows + 1) / 2));
        }
    }
}

/// Shares the frame's pixels.
FrameHandle withoutLetterbox(const AVFrame& frame, const ExportPlan& plan) {
    FrameHandle inner(av_frame_clone(&frame));
    if (!inner) {
        throw std::bad_alloc();
    }
    const double share = plan.redrawnFrom ? plan.redrawnFrom->letterbox : 0;
    inner->crop_top = inner->crop_bottom = std::lround(share * frame.height);
    av_frame_apply_cropping(inner.get(), AV_FRAME_CROP_UNALIGNED);
    return inner;
}

class EncodedFilm final : public TrackWriter {
public:
    EncodedFilm(Muxer& muxer, const ExportPlan& plan)
        : muxer_(muxer), plan_(plan), reader_(plan.picture),
          encoder_(makeH264Encoder(even(plan.picture.width), even(plan.picture.height),
                                   av_d2q(plan.picture.frameRate, 120'000))),
          scaler_(encoder_->width, encoder_->height, encoder_->pix_fmt) {
        // Only the matrix and the range are converted, so the rest keeps its label.
        const AVCodecParameters& source = *reader_.stream().codecpar;
        encoder_->color_trc =
            source.color_trc != AVCOL_TRC_UNSPECIFIED ? source.color_trc : encoder_->color_trc;
        encoder_->color_primaries = source.color_primaries != AVCOL_PRI_UNSPECIFIED
                                        ? source.color_primaries
                                        : encoder_->color_primaries;
        openH264Encoder(*encoder_, {{"preset", "fast"}, {"crf", "16"}});
        track_ = muxer.addTrack(*encoder_);
        muxer.copyHdrMetadata(track_, reader_.stream());
    }

    bool writeUntil(double seconds) override {
        while (!hasEnded_ && static_cast<double>(next_) * av_q2d(encoder_->time_base) < seconds) {
            const AVFrame* frame = reader_.nextFrame();
            refuseDamage(reader_, plan_);
            hasEnded_ = frame == nullptr;
            const std::int64_t time = hasEnded_ || frame->best_effort_timestamp == AV_NOPTS_VALUE
                                          ? next_
                                          : av_rescale_q(frame->best_effort_timestamp,
                                                         reader_.stream().time_base, encoder_->time_base);
            if (time < next_ - 1) { // the film has sped up beyond its usual rate
                continue;
            }
            const FrameHandle scaled = hasEnded_ ? nullptr : scaler_.scale(*withoutLetterbox(*frame, plan_));
            if (scaled && plan_.swapsEyes) {
                swapEyes(*scaled, plan_.picture.layout.turn);
            }
            if (scaled) {
                scaled->pts = std::max(next_, time);
                next_ = scaled->pts + 1;
            }
            muxer_.writeFrame(track_, *encoder_, scaled.get());
        }
        return !hasEnded_;
    }

private:
    Muxer& muxer_;
    const ExportPlan& plan_;
    PictureReader reader_;
    CoderHandle encoder_;
    FrameScaler scaler_;
    int track_ = 0;
    std::int64_t next_ = 0;
    bool hasEnded_ = false;
};

/// `stored` is YUV 4:2:0 with an even width and height.
FrameHandle setUpright(FrameHandle stored, const FrameTurn& turn) {
    if (turn == FrameTurn()) {
        return stored;
    }
    FrameHandle seen = turn.transposes ? makeVideoFrame(stored->height, stored->width, stored->format)
                                       : makeVideoFrame(stored->width, stored->height, stored->format);
    for (int plane = 0; plane < 3; ++plane) {
        const int step = plane == 0 ? 1 : 2;
        for (std::ptrdiff_t row = 0; row < stored->height / step; ++row) {
            const std::ptrdiff_t y = turn.mirrorsDown ? stored->height / step - 1 - row : row;
            for (std::ptrdiff_t column = 0; column < stored->width / step; ++column) {
                const std::ptrdiff_t x = turn.mirrorsAcross ? stored->width / step - 1 - column : column;
                seen->data[plane]
                          [turn.transposes ? x * seen->linesize[plane] + y : y * seen->linesize[plane] + x] =
                    stored->data[plane][row * stored->linesize[plane] + column];
            }
        }
    }
    return seen;
}

/// Encodes two seconds of a still picture, and repeats those packets.
class LoopedStill final : public TrackWriter {
public:
    LoopedStill(Muxer& muxer, const ExportPlan& plan)
        : muxer_(muxer), frames_(std::max(1LL, std::llround(plan.duration * kFrameRate))) {
        const PictureInfo& picture = plan.picture;
        const double shrink =
            std::min(1.0, static_cast<double>(kWidestStill) / std::max(picture.width, picture.height));
        encoder_ = makeH264Encoder(even(picture.width * shrink + 0.5), even(picture.height * shrink + 0.5),
                                   {kFrameRate, 1});
        encoder_->max_b_frames = 0; // so that the film can end at any frame
        encoder_->gop_size = kGroupFrames;
        openH264Encoder(*encoder_, {{"preset", "superfast"}, {"tune", "stillimage"}, {"qp", "19"}});
        track_ = muxer.addTrack(*encoder_);
        PictureReader reader(picture);
        const AVFrame* frame = reader.nextFrame();
        if (frame == nullptr) {
            throw InputError("The picture in " + quotedName(picture.path) + " cannot be decoded.");
        }
        const PictureLayout stored = plan.redrawnFrom.value_or(PictureLayout());
        const bool isTilted = stored.pose != Pose();
        const int width = isTilted ? even(encoder_->width * stored.crop.width() + 0.5) : encoder_->width;
        const int height = isTilted ? even(encoder_->height * stored.crop.height() + 0.5) : encoder_->height;
        const bool isOnItsSide = plan.turnOfStill.transposes;
        FrameScaler scaler(isOnItsSide ? height : width, isOnItsSide ? width : height, encoder_->pix_fmt);
        still_ = setUpright(scaler.scale(*withoutLetterbox(*frame, plan)), plan.turnOfStill);
        if (isTilted) {
            still_ = levelledFrame(*still_, stored, encoder_->width, encoder_->height);
        }
        still_->pts = -1;
    }

    bool writeUntil(double seconds) override {
        for (; written_ < frames_ && static_cast<double>(written_) < seconds * kFrameRate; ++written_) {
            const auto index = static_cast<std::size_t>(written_ % kGroupFrames);
            while (index >= group_.size()) {
                encode(*encoder_, ++still_->pts < kGroupFrames ? still_.get() : nullptr,
                       [this](AVPacket& packet) { group_.emplace_back(av_packet_clone(&packet)); });
            }
            const PacketHandle packet(av_packet_clone(group_[index].get()));
            packet->pts = packet->dts = written_;
            packet->duration = 1;
            muxer_.write(track_, *packet);
        }
        return written_ < frames_;
    }

private:
    static constexpr int kFrameRate = 25;
    static constexpr int kGroupFrames = 2 * kFrameRate;

    Muxer& muxer_;
    std::int64_t frames_;
    CoderHandle encoder_;
    int track_ = 0;
    FrameHandle still_;
    std::vector<PacketHandle> group_;
    std::int64_t written_ = 0;
};

} // namespace

CoderHandle makeH264Encoder(int width, int height, AVRational frameRate) {
    CoderHandle encoder = makeEncoder(findH264Encoder());
    encoder->width = width;
    encoder->height = height;
    encoder->pix_fmt = AV_PIX_FMT_YUV420P;
    encoder->framerate = frameRate;
    encoder->time_base = av_inv_q(frameRate);
    encoder->colorspace = AVCOL_SPC_BT709;
    encoder->color_primaries = AVCOL_PRI_BT709;
    encoder->color_trc = AVCOL_TRC_BT709;
    encoder->color_range = AVCOL_RANGE_MPEG;
    encoder->thread_count = 0;
    return encoder;
}

void planRedrawing(ExportPlan& plan) {
    PictureInfo& picture = plan.picture;
    PictureLayout& layout = picture.layout;
    const bool levels =
        picture.isStill && layout.pose != Pose() &&
        (layout.projection == Projection::Equirectangular || layout.projection == Projection::Half);
    plan.copiesPicture = plan.copiesPicture && !picture.overridesMatrix && layout.letterbox == 0;
    if (!levels && layout.letterbox == 0) {
        return;
    }
    plan.redrawnFrom = layout;
    double width = picture.width;
    double height = picture.height * (1 - 2 * std::exchange(layout.letterbox, 0));
    if (levels) { // a level part of a sphere is no rectangle, so the whole sphere is drawn
        width /= layout.crop.width();
        height /= layout.crop.height();
        layout.projection = Projection::Equirectangular;
        layout.crop = {};
        layout.pose = {};
    }
    picture.aspect *= width / picture.width * picture.height / height;
    picture.width = static_cast<int>(std::lround(width));
    picture.height = static_cast<int>(std::lround(height));
}

std::unique_ptr<TrackWriter> makePictureTrack(Muxer& muxer, const ExportPlan& plan) {
    if (plan.picture.isStill) {
        return std::make_unique<LoopedStill>(muxer, plan);
    }
    if (plan.copiesPicture) {
        return std::make_unique<CopiedFilm>(muxer, plan.picture);
    }
    return std::make_unique<EncodedFilm>(muxer, plan);
}

} // namespace periphon
