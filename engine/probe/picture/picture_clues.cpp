#include "engine/probe/picture/picture_clues.h"

#include "engine/base/recent_results.h"
#include "engine/platform/file_stamp.h"
#include "engine/read/picture_reader.h"

namespace periphon {
namespace {

using Colour = std::array<double, 3>;

/// Differences are out of 255.
double differenceOf(const Colour& a, const Colour& b) {
    return std::max({std::abs(a[0] - b[0]), std::abs(a[1] - b[1]), std::abs(a[2] - b[2])});
}

double medianOf(std::vector<double> values) {
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::ranges::nth_element(values, middle);
    return *middle;
}

/// A frame at a small size, whatever its shape.
class Miniature {
public:
    static constexpr int kWidth = 512;
    static constexpr int kHeight = 256;

    explicit Miniature(FrameHandle frame) : frame_(std::move(frame)) {}

    Colour pixel(int x, int y) const {
        const std::uint8_t* rgb = frame_->data[0] + std::clamp(y, 0, kHeight - 1) * frame_->linesize[0] +
                                  3 * std::clamp(x, 0, kWidth - 1);
        return {1.0 * rgb[0], 1.0 * rgb[1], 1.0 * rgb[2]};
    }
    /// Interpolated, at shares of the frame.
    Colour at(double across, double down) const {
        const double x = across * kWidth - 0.5;
        const double y = down * kHeight - 0.5;
        Colour sum{};
        for (int corner = 0; corner < 4; ++corner) {
            const int column = static_cast<int>(std::floor(x)) + corner % 2;
            const int row = static_cast<int>(std::floor(y)) + corner / 2;
            add(sum, pixel(column, row), (1 - std::abs(x - column)) * (1 - std::abs(y - row)));
        }
        return sum;
    }
    Colour meanOfBlock(int left, int top, int side) const {
        Colour sum{};
        for (int y = top; y < top + side; y += 2) {
            for (int x = left; x < left + side; x += 2) {
                add(sum, pixel(x, y), 4.0 / (side * side));
            }
        }
        return sum;
    }

private:
    static void add(Colour& sum, const Colour& colour, double weight) {
        sum = {sum[0] + weight * colour[0], sum[1] + weight * colour[1], sum[2] + weight * colour[2]};
    }

    FrameHandle frame_;
};

/// Where a fisheye's circle would be, in shares of the frame.
struct LensCircle {
    double across;
    double down;
    double halfWidth;
    double halfHeight;

    /// The angle runs anticlockwise from the right.
    Colour at(const Miniature& frame, double radius, Degrees angle) const {
        return frame.at(across + halfWidth * radius * std::cos(angle.radians()),
                        down - halfHeight * radius * std::sin(angle.radians()));
    }
};

std::array<LensCircle, 2> circlesWithin(const Crop& margins) {
    const double down = margins.top + margins.height() / 2;
    return {{{0.25, down, 0.25, margins.height() / 2}, {0.75, down, 0.25, margins.height() / 2}}};
}

/// Its corners are black, though real ones have flare, and most of its rim is clearly brighter.
bool isLensCircle(const Miniature& frame, const LensCircle& circle) {
    int litCorners = 0;
    for (int corner = 45; corner < 360; corner += 90) {
        const auto brightnessAt = [&](std::initializer_list<double> radii, int spread) {
            std::vector<double> values;
            for (const double radius : radii) {
                for (int aside = -spread; aside <= spread; aside += 2) {
                    values.push_back(std::ranges::max(circle.at(frame, radius, Degrees(corner + aside))));
                }
            }
            return medianOf(values);
        };
        const double outside = std::max(brightnessAt({1.06, 1.1}, 18), brightnessAt({1.2, 1.3}, 4));
        if (outside > 32) {
            return false;
        }
        litCorners += brightnessAt({0.8, 0.86}, 18) > outside + 16 ? 1 : 0;
    }
    return litCorners >= 3;
}

/// Of the left half's blocks, how far the worst is from its best match near `distance` pixels to the right.
double worstMismatch(const Miniature& frame, int distance) {
    constexpr int kSide = 16;
    constexpr int kMostParallax = 12;
    double worst = 0;
    for (int top = 0; top < Miniature::kHeight; top += kSide) {
        for (int left = 0; left < Miniature::kWidth / 2; left += kSide) {
            const Colour own = frame.meanOfBlock(left, top, kSide);
            double best = 255;
            for (int shift = -kMostParallax; shift <= kMostParallax; shift += 2) {
                best =
                    std::min(best, differenceOf(own, frame.meanOfBlock(left + distance + shift, top, kSide)));
            }
            worst = std::max(worst, best);
        }
    }
    return worst;
}

/// Whether the picture jumps between this column and the one before, much more than nearby.
bool hasSeamAt(const Miniature& frame, int column) {
    const auto jumpAt = [&](int x) {
        std::vector<double> jumps(Miniature::kHeight);
        for (int y = 0; y < Miniature::kHeight; ++y) {
            jumps[y] = differenceOf(frame.pixel(x - 2, y), frame.pixel(x + 1, y));
        }
        return medianOf(jumps);
    };
    std::vector<double> nearby;
    for (int aside = 5; aside < 24; aside += 3) {
        nearby.insert(nearby.end(), {jumpAt(column - aside), jumpAt(column + aside)});
    }
    return jumpAt(column) > 6 + 3 * medianOf(nearby);
}

/// Both lenses see the directions at right angles to their axis.
std::optional<Degrees> fieldOfBestStitch(const Miniature& frame, const Crop& margins) {
    const auto [back, front] = circlesWithin(margins);
    std::vector<double> errors;
    const auto fieldOf = [](std::size_t step) { return 184 + 0.5 * static_cast<double>(step); };
    while (fieldOf(errors.size()) <= 225) {
        const double half = fieldOf(errors.size()) / 2;
        double error = 0;
        for (int angle = 0; angle < 360; ++angle) {
            for (const double aside : {-1.0, 0.0, 1.0}) {
                error += differenceOf(front.at(frame, (90 + aside) / half, Degrees(angle)),
                                      back.at(frame, (90 - aside) / half, Degrees(180 - angle)));
            }
        }
        errors.push_back(error);
    }
    const auto best = std::ranges::min_element(errors);
    return *best < 0.75 * medianOf(errors) ? std::optional(Degrees(fieldOf(best - errors.begin())))
                                           : std::nullopt;
}

/// Nothing if the frame is so plain that its halves would be alike however it lay.
std::optional<PictureClues> cluesInFrame(const Miniature& frame, double aspect) {
    constexpr double kMostBetweenEyes = 50;
    PictureClues clues;
    const double spare = std::max(0.0, 1 - aspect / 2);
    for (const Crop& margins : {Crop{.bottom = spare}, Crop{.top = spare / 2, .bottom = spare / 2}}) {
        if (aspect > 1.5 && clues.circles == 0 &&
            std::ranges::all_of(circlesWithin(margins),
                                [&](const LensCircle& each) { return isLensCircle(frame, each); })) {
            clues = {2, spare > 0.05 ? margins : Crop()};
        }
    }
    clues.circles = aspect < 1.5 && isLensCircle(frame, {0.5, 0.5, 0.5, 0.5}) ? 1 : clues.circles;
    const double betweenHalves = worstMismatch(frame, Miniature::kWidth / 2);
    const double byChance = worstMismatch(frame, Miniature::kWidth / 4);
    if (clues.circles == 0 && betweenHalves < kMostBetweenEyes &&
        byChance < std::max(kMostBetweenEyes, 2 * betweenHalves)) {
        return std::nullopt;
    }
    clues.halvesAreAlike = aspect > 1.5 && betweenHalves < kMostBetweenEyes;
    clues.hasCubeSeams =
        hasSeamAt(frame, Miniature::kWidth / 4) && hasSeamAt(frame, 3 * Miniature::kWidth / 4);
    clues.fisheyeField = clues.circles == 2 ? fieldOfBestStitch(frame, clues.margins) : std::nullopt;
    return clues;
}

// A title can appear twice round a sphere, so a clue counts only if a second frame with content confirms it.
PictureClues gatherClues(const PictureInfo& picture) {
    PictureReader reader(picture);
    FrameScaler scaler(Miniature::kWidth, Miniature::kHeight, AV_PIX_FMT_RGB24, FrameScaler::Quality::Quick);
    std::optional<PictureClues> found;
    std::optional<std::int64_t> foundAt;
    for (const double share : {0.5, 0.25, 0.75, 0.0, 0.9}) {
        const AVFrame* frame = reader.keyframeBefore(share * picture.duration);
        const std::optional<PictureClues> clues =
            frame != nullptr && frame->pts != foundAt
                ? cluesInFrame(Miniature(scaler.scale(*frame)), picture.aspect)
                : std::nullopt;
        if (clues && found) {
            found->circles = std::min(found->circles, clues->circles);
            found->halvesAreAlike = found->halvesAreAlike && clues->halvesAreAlike;
            found->hasCubeSeams = found->hasCubeSeams && clues->hasCubeSeams;
            break;
        }
        if (clues) {
            found = clues;
            foundAt = frame->pts;
        }
        if (picture.isStill ||
            (found && found->circles == 0 && !found->halvesAreAlike && !found->hasCubeSeams)) {
            break;
        }
    }
    return found.value_or(PictureClues());
}

} // namespace

PictureClues cluesIn(const PictureInfo& picture) {
    static RecentResults<std::tuple<std::filesystem::path, FileStamp, PictureInfo::Stacking>, PictureClues>
        known;
    try {
        return *known.get({picture.path, FileStamp::of(picture.path), picture.stacking},
                          [&] { return gatherClues(picture); });
    } catch (const InputError&) { // playback reports the error
        return {};
    }
}

bool isMistaggedDualFisheye(const PictureInfo& picture) {
    if (picture.basis.kind != Basis::Kind::Tagged ||
        picture.layout.projection != Projection::Equirectangular || picture.layout.stereo != Stereo::Mono) {
        return false;
    }
    const PictureClues clues = cluesIn(picture);
    return clues.circles == 2 && !clues.halvesAreAlike;
}

} // namespace periphon
