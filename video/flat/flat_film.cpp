#include "video/flat/flat_film.h"

#include "engine/deliver/export_plan.h"
#include "engine/deliver/extras_writer.h"
#include "engine/deliver/picture_track.h"
#include "engine/write/h264_encoder.h"
#include "engine/write/sound_track.h"
#include "video/picture/picture_kernels.h"

namespace periphon {
namespace {

class DrawnFilm final : public TrackWriter {
public:
    DrawnFilm(Muxer& muxer, const FlatFilm& film)
        : muxer_(muxer), film_(film),
          encoder_(makeH264Encoder(film.width, film.height, av_d2q(film.frameRate, 120'000))),
          frames_(std::max(1LL, std::llround(film.duration * film.frameRate))) {
        encoder_->chroma_sample_location = AVCHROMA_LOC_CENTER;
        openH264Encoder(*encoder_, {{"preset", "veryfast"}, {"crf", "19"}});
        track_ = muxer.addTrack(*encoder_);
        drawn_->width = film.width;
        drawn_->height = film.height;
        drawn_->format = encoder_->pix_fmt;
        if (av_frame_get_buffer(drawn_.get(), 0) < 0) {
            throw std::bad_alloc();
        }
    }

    bool writeUntil(double seconds) override {
        for (; next_ <= frames_ && static_cast<double>(next_) < seconds * film_.frameRate; ++next_) {
            muxer_.writeFrame(track_, *encoder_, next_ < frames_ ? drawNext() : nullptr);
        }
        return next_ <= frames_;
    }

private:
    const AVFrame* drawNext() {
        const auto* pixels = reinterpret_cast<const std::uint32_t*>(
            film_.picture(static_cast<double>(next_) / film_.frameRate));
        if (av_frame_make_writable(drawn_.get()) < 0) {
            throw std::bad_alloc();
        }
        const auto row = [this](int plane, std::ptrdiff_t number) {
            return drawn_->data[plane] + number * drawn_->linesize[plane];
        };
        for (std::ptrdiff_t y = 0; y + 1 < film_.height; y += 2) {
            kernels::toYuv420(pixels + y * film_.width, pixels + (y + 1) * film_.width, film_.width,
                              {row(0, y), row(0, y + 1)}, row(1, y / 2), row(2, y / 2));
        }
        drawn_->pts = next_;
        return drawn_.get();
    }

    Muxer& muxer_;
    const FlatFilm& film_;
    CoderHandle encoder_;
    FrameHandle drawn_{av_frame_alloc()};
    std::int64_t frames_;
    std::int64_t next_ = 0;
    int track_ = 0;
};

} // namespace

std::optional<std::vector<Warning>> writeFlatFilm(const FlatFilm& film, PendingFile& output,
                                                  const ProgressCallback& progress) {
    Muxer muxer(output, containerTypeOf(output.target()));
    DrawnFilm picture(muxer, film);
    SoundTrack sound(muxer, SoundCoding::Aac, 2, FlatFilm::kSampleRate, film.sound);
    if (film.start) {
        muxer.setStartTimecode(0, *film.start, film.frameRate);
    }
    ExtrasWriter extras(muxer, film.extras);
    if (!muxer.writeAll({&picture, &sound, &extras}, progress)) {
        return std::nullopt;
    }
    extras.describeIn(output);
    output.commit();
    return extras.warnings();
}

} // namespace periphon
