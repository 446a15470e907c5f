#include "tests/support/made_pictures.h"

#include "engine/base/c_handle.h"

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/opt.h>
#include <libswscale/swscale.h>
}

#include <functional>

namespace periphon::test {
namespace {

using Painter = std::function<Rgb(double across, double down)>;
using Sight = std::function<Rgb(const Vector3& ray)>;

void requireWritten(int error) {
    if (error < 0) {
        throw std::runtime_error("FFmpeg cannot write a made picture.");
    }
}

/// Every frame is a keyframe. `coarseness` runs from 0, which is fine, to 1.
void writeFrames(const std::filesystem::path& file, const std::vector<RgbImage>& frames, double coarseness) {
    av_log_set_level(AV_LOG_QUIET);
    const bool isJpeg = file.extension() == ".jpg";
    const AVCodec* codec = avcodec_find_encoder(isJpeg ? AV_CODEC_ID_MJPEG : AV_CODEC_ID_H264);
    const CHandle<AVCodecContext, avcodec_free_context> encoder(avcodec_alloc_context3(codec));
    encoder->width = frames[0].width;
    encoder->height = frames[0].height;
    encoder->pix_fmt = isJpeg ? AV_PIX_FMT_YUVJ420P : AV_PIX_FMT_YUV420P;
    encoder->time_base = {1, 1};
    encoder->gop_size = 1;
    encoder->thread_count = 1;
    if (isJpeg) {
        encoder->qmin = encoder->qmax = static_cast<int>(2 + 10 * coarseness);
    } else {
        av_opt_set(encoder->priv_data, "preset", "superfast", 0);
        av_opt_set_int(encoder->priv_data, "qp", static_cast<int>(20 + 16 * coarseness), 0);
    }
    requireWritten(avcodec_open2(encoder.get(), codec, nullptr));
    AVFormatContext* opened = nullptr;
    requireWritten(avformat_alloc_output_context2(&opened, nullptr, isJpeg ? "mjpeg" : "mp4", nullptr));
    const CHandle<AVFormatContext, avformat_free_context> format(opened);
    AVStream* stream = avformat_new_stream(opened, nullptr);
    requireWritten(avcodec_parameters_from_context(stream->codecpar, encoder.get()));
    requireWritten(avio_open(&opened->pb, file.c_str(), AVIO_FLAG_WRITE));
    requireWritten(avformat_write_header(opened, nullptr));
    const CHandle<SwsContext, sws_freeContext> scaler(
        sws_getContext(encoder->width, encoder->height, AV_PIX_FMT_RGB24, encoder->width, encoder->height,
                       encoder->pix_fmt, SWS_BILINEAR, nullptr, nullptr, nullptr));
    const CHandle<AVPacket, av_packet_free> packet(av_packet_alloc());
    for (std::size_t index = 0; index <= frames.size(); ++index) {
        const CHandle<AVFrame, av_frame_free> frame(index < frames.size() ? av_frame_alloc() : nullptr);
        if (frame) {
            frame->width = encoder->width;
            frame->height = encoder->height;
            frame->format = encoder->pix_fmt;
            frame->pts = static_cast<std::int64_t>(index);
            requireWritten(av_frame_get_buffer(frame.get(), 0));
            std::vector<std::uint8_t> padded = frames[index].bytes;
            padded.resize(padded.size() + AV_INPUT_BUFFER_PADDING_SIZE);
            const std::array<const std::uint8_t*, 4> planes{padded.data()};
            const std::array<int, 4> strides{3 * encoder->width};
            sws_scale(scaler.get(), planes.data(), strides.data(), 0, encoder->height, frame->data,
                      frame->linesize);
        }
        requireWritten(avcodec_send_frame(encoder.get(), frame.get()));
        while (avcodec_receive_packet(encoder.get(), packet.get()) == 0) {
            packet->duration = 1;
            av_packet_rescale_ts(packet.get(), encoder->time_base, stream->time_base);
            requireWritten(av_write_frame(opened, packet.get()));
        }
    }
    requireWritten(av_write_trailer(opened));
    requireWritten(avio_closep(&opened->pb));
}

/// YouTube's layout. Each strip of three faces has padding of this share of the frame round it.
Vector3 rayOfEquiAngular(double across, double down, double padAcross, double padDown) {
    const bool isLower = down >= 0.5;
    const double along = 3 * (across - padAcross) / (1 - 2 * padAcross);
    const int face = std::clamp(static_cast<int>(along), 0, 2);
    const double u = std::tan((along - face - 0.5) * std::numbers::pi / 2);
    const double v =
        std::tan(((down - (isLower ? 0.5 : 0) - padDown) / (0.5 - 2 * padDown) - 0.5) * std::numbers::pi / 2);
    const std::array<Vector3, 6> rays{
        {{u, 1, -v}, {1, -u, -v}, {-u, -1, -v}, {-u, v, -1}, {-1, v, u}, {u, v, 1}}};
    return rays.at(face + (isLower ? 3 : 0));
}

/// Rows of blocks that stand in for lettering.
bool isOnLettering(double across, double down, double left, double top, double width, int lines) {
    const double line = (down - top) / 0.07;
    const auto letter = static_cast<int>(across * 70);
    return across > left && across < left + width && line > 0 && line < lines && std::fmod(line, 1) < 0.6 &&
           (letter * 7 + static_cast<int>(line) * 3) % 11 > 1 &&
           std::fmod(across * 70, 1) < 0.4 + 0.4 * std::sin(down * 300 + letter);
}

/// Makes the frames of one file, which share a size, a camera and a sphere.
class Shoot {
public:
    Shoot(unsigned seed, const std::vector<RgbImage>& spheres)
        : dice_(seed), sphere_(spheres.at(static_cast<std::size_t>(dice_.between(0, 1.0 * spheres.size())))),
          exposure_(dice_.chance(0.2) ? dice_.between(0.12, 0.35) : dice_.between(0.7, 1.25)),
          noise_(dice_.between(0, exposure_ < 0.5 ? 9 : 5)) {}

    MadePicture make(PictureKind kind, const std::filesystem::path& folder);

private:
    void setShape(std::initializer_list<double> aspects, double longerSide = 0) {
        aspect_ = dice_.oneOf(aspects);
        const double side = longerSide > 0 ? longerSide : dice_.between(700, 1500);
        width_ = 2 * static_cast<int>(side * std::min(1.0, aspect_) / 2);
        height_ = 2 * static_cast<int>(std::lround(width_ / aspect_ / 2));
    }

    /// Most cameras stand nearly level.
    Sight sight(double mostPitch = 6) {
        const bool isAskew = dice_.chance(0.15);
        const double pitch = isAskew ? 70 : mostPitch;
        const double roll = isAskew ? 60 : 3;
        const Pose pose{Degrees(dice_.between(-180, 180)), Degrees(dice_.between(-pitch, pitch)),
                        Degrees(dice_.between(-roll, roll))};
        return [this, m = pose.orientation().matrix()](const Vector3& ray) {
            return sphere_.towards({m[0] * ray.x + m[1] * ray.y + m[2] * ray.z,
                                    m[3] * ray.x + m[4] * ray.y + m[5] * ray.z,
                                    m[6] * ray.x + m[7] * ray.y + m[8] * ray.z}) *
                   exposure_;
        };
    }

    /// Near things shift by more, and the other lens is exposed a little differently.
    Sight otherEye(const Sight& first, double mostDegrees) {
        const double most = Degrees(dice_.between(0.1, 1) * mostDegrees).radians();
        const Vector3 near = Vector3{dice_.between(-1, 1), dice_.between(-1, 1), -0.2}.normalised();
        const double gain = dice_.between(0.93, 1.07);
        return [=](const Vector3& any) {
            const Vector3 ray = any.normalised();
            const double shift = most * (ray.dot(near) > 0.93 ? 1 : 0.1 + 0.5 * std::max(0.0, -ray.z));
            return first({ray.x - shift * ray.y, ray.y + shift * ray.x, ray.z}) * gain;
        };
    }

    /// With a logo or a black cap over the tripod, and a stitch whose exposure does not close.
    std::function<Painter(const Sight&)> equirectangular(double shareOfRound = 1) {
        const double logo = dice_.chance(0.3) ? dice_.between(0.03, 0.14) : 0;
        const Rgb logoColour = dice_.chance(0.5) ? Rgb() : dice_.colour(0, 255);
        const double drift = dice_.chance(0.2) ? dice_.between(-0.05, 0.05) : 0;
        return [=](const Sight& seen) -> Painter {
            return [=](double across, double down) {
                return down > 1 - logo
                           ? logoColour
                           : seen(rayOfEquirectangular(0.5 + (across - 0.5) * shareOfRound, down)) *
                                 (1 + drift * across);
            };
        };
    }

    static Painter halves(Stereo stereo, const Painter& first, const Painter& second) {
        return [=](double across, double down) {
            return stereo == Stereo::TopBottom
                       ? (down < 0.5 ? first : second)(across, std::fmod(2 * down, 1))
                       : (across < 0.5 ? first : second)(std::fmod(2 * across, 1), down);
        };
    }

    static Painter boxed(const Painter& inner, double sides, double bars) {
        return [=](double across, double down) {
            const double x = (across - sides) / (1 - 2 * sides);
            const double y = (down - bars) / (1 - 2 * bars);
            return x < 0 || x > 1 || y < 0 || y > 1 ? Rgb() : inner(x, y);
        };
    }

    Painter view(double aspect) {
        const double reach = std::tan(Degrees(dice_.between(15, 55)).radians()) * std::min(1.0, aspect);
        const double vignette = dice_.chance(0.4) ? dice_.between(0.2, 1) : 0;
        return [=, seen = sight(25)](double across, double down) {
            const double corner = 2 * ((across - 0.5) * (across - 0.5) + (down - 0.5) * (down - 0.5));
            return seen({1, reach * (1 - 2 * across), reach / aspect * (1 - 2 * down)}) *
                   (1 - vignette * corner);
        };
    }

    Painter titleCard() {
        const Rgb ground = dice_.chance(0.6) ? Rgb() : dice_.colour(0, 200);
        const double left = dice_.between(0.1, 0.4);
        const double top = dice_.between(0.1, 0.5);
        const int lines = dice_.oneOf({1, 2, 6});
        return [=](double across, double down) {
            return isOnLettering(across, down, left, top, 1 - 2 * left, lines) ? Rgb{235, 235, 235} : ground;
        };
    }

    Painter flatFilm();
    Painter equiAngular(const Sight& seen, int width, int height) const {
        return [=](double across, double down) {
            return seen(rayOfEquiAngular(across, down, 2.0 / width, 2.0 / height));
        };
    }
    /// `circle` is in shares of the painter's own picture.
    Painter fisheye(const Sight& seen, const LensCircle& circle, double fieldDegrees);
    Painter twoEyes(const PictureLayout& truth);
    Painter twoLenses(PictureLayout& truth);
    LensCircle circleNear(double down, double halfWidth, double aspect) {
        const double radius = halfWidth * dice_.between(0.995, 1.005);
        return {0.5 + dice_.between(-0.02, 0.02), down + dice_.between(-0.02, 0.02), radius, radius * aspect};
    }
    RgbImage exposed(const Painter& painter);
    MadePicture fusion(bool hasBoth, const std::filesystem::path& folder);

    Dice dice_;
    const RgbImage& sphere_;
    double exposure_;
    double noise_;
    double aspect_ = 2;
    int width_ = 0;
    int height_ = 0;
};

Painter Shoot::flatFilm() {
    const double style = dice_.between(0, 100);
    Painter plain = view(aspect_);
    // A film that shows nothing but a title can be told by its shape alone.
    if (style < 8 && aspect_ != 1 && aspect_ != 1.5 && aspect_ != 2) {
        return titleCard();
    }
    if (style < 20) {
        return aspect_ < 2.2 ? boxed(view(2.39), 0, (1 - aspect_ / 2.39) / 2)
                             : boxed(view(16.0 / 9), (1 - 16 / 9.0 / aspect_) / 2, 0);
    }
    if (style < 26) {
        const double inner = aspect_ * dice_.oneOf({0.32, 0.75, 0.98});
        return boxed(view(inner), (1 - inner / aspect_) / 2, 0);
    }
    if (style < 34) {
        const Stereo split = dice_.oneOf({Stereo::LeftRight, Stereo::LeftRight, Stereo::TopBottom});
        const double each = aspect_ * (split == Stereo::LeftRight ? 0.5 : 2);
        const Painter first = view(each);
        return halves(split, first, view(each));
    }
    if (style < 37) {
        const std::array quarters{plain, view(aspect_), view(aspect_), view(aspect_)};
        return halves(Stereo::TopBottom, halves(Stereo::LeftRight, quarters[0], quarters[1]),
                      halves(Stereo::LeftRight, quarters[2], quarters[3]));
    }
    if (style < 39 && aspect_ > 1.2 && aspect_ < 1.9) { // before and after a grade
        const Painter before = view(aspect_ / 2);
        return halves(Stereo::LeftRight, before,
                      [=](double across, double down) { return before(across, down) * 1.25; });
    }
    if (style < 49) { // a news ticker
        const Rgb band = dice_.colour(0, 220);
        return [=](double across, double down) {
            return isOnLettering(across, down, 0, 0.87, 1, 1) ? Rgb{240, 240, 240}
                   : down > 0.84 && down < 0.94               ? band
                                                              : plain(across, down);
        };
    }
    if (style < 53) { // a coloured frame
        const Rgb border = dice_.colour(0, 255);
        const double inner = dice_.between(0.44, 0.495);
        return [=](double across, double down) {
            return std::max(std::abs(across - 0.5), std::abs(down - 0.5)) > inner ? border
                                                                                  : plain(across, down);
        };
    }
    if (style < 55 && aspect_ > 1.6) { // an iris, or the moon
        const double radius = dice_.between(0.2, 0.5);
        return [=, aspect = aspect_](double across, double down) {
            return std::hypot((across - 0.5) * aspect, down - 0.5) < radius ? plain(across, down) : Rgb();
        };
    }
    return plain;
}

Painter Shoot::fisheye(const Sight& seen, const LensCircle& circle, double fieldDegrees) {
    const double softness = dice_.between(0.004, 0.04);
    const double vignette = dice_.between(0, 0.6);
    const Rgb black = Rgb{1, 1, 1} * dice_.between(0, 14 * std::min(1.0, 2 * exposure_));
    const double spill = dice_.chance(0.5) ? dice_.between(0.05, 0.3) : 0;
    const double barrel = dice_.chance(0.3) ? dice_.between(10, 50) * exposure_ : 0;
    const Rgb flare = dice_.chance(0.6) ? dice_.colour(20, 170) * std::min(1.0, 2 * exposure_) : Rgb();
    const double flareAngle = dice_.between(0, 2 * std::numbers::pi);
    const double flareSize = dice_.between(0.15, 0.5);
    const double gain = dice_.between(0.88, 1.12);
    const double squeeze = dice_.between(0, 0.06); // no real lens is quite equidistant
    const double flareRight = 1.25 * std::cos(flareAngle);
    const double flareUp = 1.25 * std::sin(flareAngle);
    return [=](double across, double down) {
        const double right = (across - circle.across) / circle.halfWidth;
        const double up = (circle.down - down) / circle.halfHeight;
        const double radius = std::max(std::sqrt(right * right + up * up), 1e-9);
        const double within = std::min(radius, 1.0);
        const auto angle = static_cast<float>(Degrees(fieldDegrees / 2).radians() * within *
                                              (1 - squeeze * (1 - within * within)));
        const Rgb scene =
            seen({std::cos(angle), -right / radius * std::sin(angle), up / radius * std::sin(angle)}) *
            (gain * (1 - vignette * within * within * within * within));
        const double lit = std::clamp(0.5 + (1 - radius) / softness, 0.0, 1.0);
        const double fromFlare =
            ((right - flareRight) * (right - flareRight) + (up - flareUp) * (up - flareUp)) /
            (flareSize * flareSize);
        const double ring = std::abs(radius - 1.06) < 0.012 ? barrel : 0;
        return scene * (lit + (1 - lit) * spill * std::max(0.0, 1 - 12 * (radius - within))) + black +
               Rgb{ring, ring, ring} + flare * (1 / ((1 + fromFlare) * (1 + fromFlare)));
    };
}

Painter Shoot::twoEyes(const PictureLayout& truth) {
    const Sight left = sight();
    const Sight right = otherEye(left, 5);
    if (truth.projection == Projection::EquiAngular) {
        const auto turned = [&](const Sight& seen) -> Painter {
            return [eye = equiAngular(seen, height_, width_ / 2)](double across, double down) {
                return eye(1 - down, across);
            };
        };
        return halves(truth.stereo, turned(left), turned(right));
    }
    const auto project = equirectangular(truth.projection == Projection::Half ? 0.5 : 1);
    // A VR180 camera sees a little less than its half of the sphere, and leaves the rest black.
    const double leastAhead =
        truth.projection == Projection::Half && dice_.chance(0.4) ? dice_.between(0.02, 0.2) : -2;
    const auto masked = [&](const Sight& seen) {
        return project([=](const Vector3& ray) { return ray.x > leastAhead ? seen(ray) : Rgb(); });
    };
    return halves(truth.stereo, masked(left), masked(right));
}

Painter Shoot::twoLenses(PictureLayout& truth) {
    const bool areEyes = truth.stereo == Stereo::LeftRight;
    const bool hasBand = aspect_ < 1.9;
    const double down = hasBand && dice_.chance(0.6) ? aspect_ / 4 : 0.5;
    const double halfWidth = dice_.between(0.45, areEyes || hasBand ? 0.51 : 0.55);
    const double field = dice_.between(halfWidth > 0.5 ? 200 : 188, 210);
    const Sight front = sight();
    const Sight other = otherEye(front, 3);
    const Sight back = [=](const Vector3& ray) { return other({-ray.x, -ray.y, ray.z}); };
    std::vector<Painter> lenses;
    truth.circles.clear();
    for (const Sight& seen : {areEyes ? other : back, front}) {
        const LensCircle circle = circleNear(down, halfWidth, aspect_ / 2);
        lenses.push_back(fisheye(seen, circle, field));
        truth.circles.push_back({(circle.across + 1.0 * truth.circles.size()) / 2, circle.down,
                                 circle.halfWidth / 2, circle.halfHeight});
    }
    return [down, reach = aspect_ / 4, both = halves(Stereo::LeftRight, lenses[0], lenses[1])](
               double x, double y) { return std::abs(y - down) > reach ? Rgb() : both(x, y); };
}

RgbImage Shoot::exposed(const Painter& painter) {
    auto state = static_cast<std::uint32_t>(dice_.between(1, 1e9));
    return RgbImage::drawn(width_, height_, [&](double across, double down) {
        const Rgb colour = painter(across, down);
        state = state * 1664525 + 1013904223;
        const auto grain = [&](int shift) { return ((state >> shift & 255) - 127.5) / 74; };
        const Rgb noise = Rgb{1, 1, 1} * grain(24) + Rgb{grain(16), 0, grain(8)} * 0.5;
        return colour == Rgb() ? colour : colour + noise * noise_;
    });
}

MadePicture Shoot::fusion(bool hasBoth, const std::filesystem::path& folder) {
    setShape({1568.0 / 1504, 2704.0 / 2624, 3104.0 / 3000}, dice_.between(600, 900));
    const bool isPhotograph = dice_.chance(0.25);
    const bool opensFront = dice_.chance(0.5);
    const Sight front = sight();
    const Sight other = otherEye(front, 3);
    MadePicture made{.truth = {hasBoth ? Projection::DualFisheye : Projection::Fisheye}};
    for (const bool isFront : {false, true}) {
        const std::filesystem::path file =
            folder / (isPhotograph ? (isFront ? "GF010042.jpg" : "GB010042.jpg")
                                   : (isFront ? "GPFR0042.MP4" : "GPBK0042.MP4"));
        LensCircle circle = circleNear(0.5, 0.488, aspect_);
        const Sight seen = isFront ? front : [=](const Vector3& ray) {
            return other({-ray.x, -ray.y, ray.z});
        };
        if (hasBoth || isFront == opensFront) {
            const RgbImage frame = exposed(fisheye(seen, circle, 190));
            writeFrames(file, {frame}, dice_.between(0, 0.6));
            circle.across = hasBoth ? (circle.across + (isFront ? 1 : 0)) / 2 : circle.across;
            circle.halfWidth /= hasBoth ? 2 : 1;
            made.truth.circles.push_back(circle);
        }
        made.file = isFront == opensFront ? file : made.file;
    }
    return made;
}

MadePicture Shoot::make(PictureKind kind, const std::filesystem::path& folder) {
    using enum PictureKind;
    constexpr double kWide = 16.0 / 9;
    if (kind == FusionPair || kind == FusionAlone) {
        return fusion(kind == FusionPair, folder);
    }
    const bool isNamed = kind == Named;
    kind = isNamed ? dice_.oneOf({TopBottom, SideBySide, Vr180}) : kind;
    PictureLayout truth;
    std::function<Painter()> shot = [&] { return twoEyes(truth); };
    const auto wholeSphere = [&] {
        const Sight seen = sight();
        return boxed(equirectangular()(seen), 0, truth.letterbox);
    };
    switch (kind) {
    case Sphere:
        setShape({2.0});
        shot = wholeSphere;
        break;
    case SqueezedSphere:
        setShape({kWide, kWide, kWide, kWide, 15.0 / 8, 4.0 / 3, 1.5});
        truth.letterbox = aspect_ == kWide && dice_.chance(0.2) ? 1.0 / 18 : 0;
        shot = wholeSphere;
        break;
    case Flat:
        dice_.chance(0.6) ? setShape({kWide})
                          : setShape({4.0 / 3, 4.0 / 3, 2.39, 2.39, 1.85, 1.5, 1.0, 9.0 / 16});
        truth.projection = Projection::Flat;
        shot = [&] { return flatFilm(); };
        break;
    case FlatAtTwoToOne:
        setShape({2.0});
        truth.projection = Projection::Flat;
        shot = [&] { return flatFilm(); };
        break;
    case EquiAngular:
        setShape({kWide, kWide, 15.0 / 8, 1.5, 2.0});
        truth.projection = Projection::EquiAngular;
        shot = [&] { return equiAngular(sight(), width_, height_); };
        break;
    case StereoEquiAngular:
        setShape({kWide, 15.0 / 8, 1.0, 2.0});
        truth = {Projection::EquiAngular, Stereo::LeftRight};
        break;
    case TopBottom:
        setShape({2.0, kWide, 1.0});
        truth.stereo = Stereo::TopBottom;
        break;
    case SideBySide:
        setShape({2.0, kWide, 4.0});
        truth.stereo = Stereo::LeftRight;
        break;
    case Vr180:
        setShape({2.0, 2.0, 2.0, kWide});
        truth = {Projection::Half, Stereo::LeftRight};
        break;
    case Fisheye:
        setShape({1.0, 1.0, 1.04, 4.0 / 3}, dice_.between(600, 1000));
        truth.projection = Projection::Fisheye;
        truth.circles = {circleNear(0.5, dice_.between(0.45, 0.54) / aspect_, aspect_)};
        shot = [&] { return fisheye(sight(), truth.circles[0], 190); };
        break;
    default:
        kind == DualFisheye ? setShape({2.0, 2.0, kWide}) : setShape({2.0});
        truth = kind == DualFisheye ? PictureLayout{Projection::DualFisheye}
                                    : PictureLayout{Projection::Fisheye, Stereo::LeftRight};
        shot = [still = twoLenses(truth)] { return still; };
    }
    std::string name = "clip";
    if (isNamed) {
        truth.rightEyeFirst = dice_.chance(0.3);
        name += dice_.chance(0.3) ? "" : kind == Vr180 ? "_180" : "_360";
        name += kind == TopBottom     ? (truth.rightEyeFirst ? "_BT" : "_TB")
                : truth.rightEyeFirst ? "_RL"
                                      : "_LR";
    }
    const bool isPhotograph = (kind == Sphere || kind == DualFisheye || kind == Flat) && dice_.chance(0.25);
    std::vector<RgbImage> frames{exposed(shot())};
    if (!isPhotograph && dice_.chance(0.15)) { // a title where the frames are first looked at
        frames.push_back(exposed(titleCard()));
        frames.push_back(exposed(shot()));
    }
    const std::filesystem::path file = folder / (name + (isPhotograph ? ".jpg" : ".mp4"));
    writeFrames(file, frames, dice_.between(0, 1));
    return {file, truth};
}

} // namespace

MadePicture makePicture(PictureKind kind, unsigned seed, const std::vector<RgbImage>& spheres,
                        const std::filesystem::path& folder) {
    return Shoot(seed * 32 + static_cast<unsigned>(kind), spheres).make(kind, folder);
}

} // namespace periphon::test
