#include "engine/deliver/flat_film.h"

#include "engine/deliver/h264_encoder.h"
#include "engine/deliver/picture_reader.h"
#include "engine/deliver/picture_track.h"
#include "engine/deliver/sound_track.h"

namespace periphon {
namespace {

class DrawnFilm final : public TrackWriter {
public:
    DrawnFilm(Muxer& muxer, const FlatFilm& film)
        : muxer_(muxer), film_(film),
          encoder_(makeH264Encoder(film.width, film.height, av_d2q(film.frameRate, 120'000))),
          scaler_(film.width, film.height, encoder_->pix_fmt),
          frames_(std::max(1LL, std::llround(film.duration * film.frameRate))) {
        openH264Encoder(*encoder_, {{"preset", "veryfast"}, {"crf", "19"}});
        track_ = muxer.addTrack(*encoder_);
        drawn_->width = film.width;
        drawn_->height = film.height;
        drawn_->format = AV_PIX_FMT_RGB32;
        drawn_->linesize[0] = 4 * film.width;
    }

    bool writeUntil(double seconds) override {
        for (; next_ <= frames_ && static_cast<double>(next_) < seconds * film_.frameRate; ++next_) {
            FrameHandle frame;
            if (next_ < frames_) {
                drawn_->data[0] = const_cast<std::uint8_t*>(
                    film_.picture(static_cast<double>(next_) / film_.frameRate)); // it is only read
                frame = scaler_.scale(*drawn_);
                frame->pts = next_;
            }
            muxer_.writeFrame(track_, *encoder_, frame.get());
        }
        return next_ <= frames_;
    }

private:
    Muxer& muxer_;
    const FlatFilm& film_;
    CoderHandle encoder_;
    FrameScaler scaler_;
    FrameHandle drawn_{av_frame_alloc()};
    std::int64_t frames_;
    std::int64_t next_ = 0;
    int track_ = 0;
};

} // namespace

bool writeFlatFilm(const FlatFilm& film, PendingFile& output, const ProgressCallback& progress) {
    Muxer muxer(output, wrappingOf(output.target()));
    DrawnFilm picture(muxer, film);
    SoundTrack sound(muxer, SoundCoding::Aac, 2, FlatFilm::kSampleRate, film.sound);
    if (!muxer.writeAll(picture, sound, progress)) {
        return false;
    }
    output.commit();
    return true;
}

} // namespace periphon
