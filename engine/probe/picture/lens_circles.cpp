#include "engine/probe/picture/lens_circles.h"

namespace periphon {
namespace {

/// In the miniature's pixels. The radius is that across.
struct RimPlace {
    double x;
    double y;
    double radius;
};

/// How a rim looks all round, in shares of the part of it that lies within the frame.
struct RimLook {
    double drops = 0;     ///< the picture ends there
    double runsOn = 0;    ///< the outside is lit too
    double endsEarly = 0; ///< the picture has ended well inside, as in the mask of a VR180 film
    int quadrantsThatDrop = 0;
    int emptyCorners = 0; ///< darker than the inside, and without detail
};

/// Looks for one circle in its own part of the frame.
class RimSearch {
public:
    RimSearch(const Miniature& frame, int left, int width, double aspect)
        : frame_(frame), left_(left), width_(width),
          squeeze_(aspect * Miniature::kHeight / Miniature::kWidth),
          fitting_(std::min(width / 2.0, Miniature::kHeight / 2.0 / squeeze_)), unit_(fitting_ / 128) {
        for (int index = 0; index < kAngles; ++index) {
            const double angle = 2 * std::numbers::pi * (index + 0.5) / kAngles;
            spokes_.at(index) = {std::cos(angle), squeeze_ * std::sin(angle)};
        }
    }

    RimPlace best() const {
        const double middle = left_ + width_ / 2.0;
        const double step = 3 * unit_;
        const int stepsAcross = 3;
        const int stepsDown = 3 + static_cast<int>((Miniature::kHeight / 2.0 / squeeze_ - fitting_) / step);
        RimPlace best{middle, Miniature::kHeight / 2.0, fitting_};
        double bestScore = 0;
        for (int size = -7; size <= (width_ == Miniature::kWidth ? 12 : 7); ++size) {
            for (int down = -stepsDown; down <= stepsDown; ++down) {
                for (int across = -stepsAcross; across <= stepsAcross; ++across) {
                    const RimPlace place{middle + across * step,
                                         Miniature::kHeight / 2.0 + down * step * squeeze_,
                                         fitting_ + size * step};
                    if (const double score = roughScore(place); score > bestScore) {
                        best = place;
                        bestScore = score;
                    }
                }
            }
        }
        return snapped(refined(refined(refined(best, 2, 1), 1, 0.5), 1, 0.15));
    }

    RimLook lookOf(const RimPlace& place) const {
        RimLook look;
        const double noise = 1.5 + 0.6 * frame_.gain();
        int seen = 0;
        std::vector<double> insides;
        insides.reserve(kAngles);
        for (int angle = 0; angle < kAngles; ++angle) {
            insides.push_back(
                brightnessAt(place, angle, -place.radius / unit_ * (angle % 2 == 0 ? 0.2 : 0.5)));
        }
        std::ranges::sort(insides);
        const double lit = insides[kAngles * 3 / 4];
        for (int quadrant = 0; quadrant < 4; ++quadrant) {
            int drops = 0;
            std::vector<double> levels;
            std::vector<double> details;
            for (int angle = quadrant * kAngles / 4; angle < (quadrant + 1) * kAngles / 4; ++angle) {
                int last = -5;
                while (last > -30 && !isWithin(place, angle, last)) {
                    --last;
                }
                const double further = brightnessAt(place, angle, last - 14);
                look.endsEarly += further > 0.2 * lit && brightnessAt(place, angle, last) < 0.15 * further
                                      ? 1.0 / kAngles
                                      : 0;
                if (!isWithin(place, angle, 4)) {
                    continue;
                }
                const double inside =
                    std::min(brightnessAt(place, angle, -3), brightnessAt(place, angle, -5));
                const double outside =
                    std::min(brightnessAt(place, angle, 2.5), brightnessAt(place, angle, 4));
                // A vignette darkens as much over the next stretch.
                const double beyond =
                    isWithin(place, angle, 10) ? outside - brightnessAt(place, angle, 10) : 0;
                const bool doesDrop = inside > 1.2 * outside + noise && inside - outside > 2 * beyond;
                ++seen;
                drops += doesDrop ? 1 : 0;
                look.runsOn += !doesDrop && outside > 0.5 * lit ? 1 : 0;
                // Flare is smooth, and a lit barrel is the same all round.
                for (int out = 5; out < 40 && isWithin(place, angle, out); out += 5) {
                    const double level = brightnessAt(place, angle, out);
                    levels.push_back(level);
                    details.push_back(std::abs(level - brightnessAt(place, (angle + 1) % kAngles, out)));
                }
            }
            look.drops += drops;
            look.quadrantsThatDrop += drops >= 4 ? 1 : 0;
            look.emptyCorners +=
                medianOf(levels) < 0.6 * lit && medianOf(details) < noise + 0.02 * lit ? 1 : 0;
        }
        look.drops /= std::max(seen, kFewestAngles);
        look.runsOn /= std::max(seen, kFewestAngles);
        return look;
    }

    LensCircle circleOf(const RimPlace& place) const {
        return {place.x / Miniature::kWidth, place.y / Miniature::kHeight, place.radius / Miniature::kWidth,
                place.radius * squeeze_ / Miniature::kHeight};
    }

private:
    static constexpr int kAngles = 96;
    static constexpr int kFewestAngles = kAngles * 3 / 8;

    /// `outwards` is from the rim, in 128ths of the radius that fits the part.
    std::array<double, 2> pointAt(const RimPlace& place, int angle, double outwards) const {
        const double radius = place.radius + outwards * unit_;
        return {place.x + radius * spokes_[angle][0], place.y + radius * spokes_[angle][1]};
    }
    bool isWithin(const RimPlace& place, int angle, double outwards) const {
        const auto [x, y] = pointAt(place, angle, outwards);
        return x >= left_ + 0.5 && x <= left_ + width_ - 0.5 && y >= 0.5 && y <= Miniature::kHeight - 0.5;
    }
    double brightnessAt(const RimPlace& place, int angle, double outwards) const {
        const auto [x, y] = pointAt(place, angle, outwards);
        return brightnessOf(frame_.at(x, y));
    }

    double roughScore(const RimPlace& place) const {
        const auto level = [&](int angle, double outwards) {
            const auto [x, y] = pointAt(place, angle, outwards);
            return brightnessOf(frame_.pixel(static_cast<int>(x), static_cast<int>(y)));
        };
        float sum = 0;
        int seen = 0;
        for (int angle = 0; angle < kAngles; angle += 2) {
            if (isWithin(place, angle, 3)) {
                const float inside = std::min(level(angle, -3), level(angle, -6)); // a lit barrel is too thin
                const float outside = level(angle, 3);
                sum += std::clamp((inside - outside) / (inside + outside + 16), -0.3F, 0.6F);
                ++seen;
            }
        }
        return sum / static_cast<float>(std::max(seen, kFewestAngles / 2));
    }

    /// Climbs to where the picture drops most steeply, over `reach` to each side.
    RimPlace refined(RimPlace place, double reach, double stride) const {
        std::vector<std::pair<int, double>> weights;
        for (int angle = 0; angle < kAngles; ++angle) {
            if (isWithin(place, angle, 4)) {
                weights.emplace_back(
                    angle,
                    1 / (std::max(brightnessAt(place, angle, -5), brightnessAt(place, angle, 3)) + 16));
            }
        }
        const auto scoreOf = [&](const RimPlace& each) {
            double sum = 0;
            for (const auto& [angle, weight] : weights) {
                const double inside =
                    std::min(brightnessAt(each, angle, -reach), 2 * brightnessAt(each, angle, -5));
                const double drop = weight * (inside - brightnessAt(each, angle, reach));
                sum += drop * std::min(std::abs(drop), 1.0);
            }
            return sum;
        };
        const double step = stride * unit_;
        double bestScore = scoreOf(place);
        for (int round = 0; round < 6; ++round) {
            const RimPlace start = place;
            const double before = bestScore;
            for (int size = -1; size <= 1; ++size) {
                for (int down = -1; down <= 1; ++down) {
                    for (int across = -1; across <= 1; ++across) {
                        const RimPlace each{start.x + across * step, start.y + down * step * squeeze_,
                                            start.radius + size * step};
                        if (const double score = scoreOf(each); score > bestScore) {
                            place = each;
                            bestScore = score;
                        }
                    }
                }
            }
            if (bestScore == before) {
                break;
            }
        }
        return place;
    }

    /// A circle that fills its part, as nearly as can be measured, is taken to fill it exactly.
    RimPlace snapped(const RimPlace& place) const {
        const double middle = left_ + width_ / 2.0;
        for (const double y : {Miniature::kHeight / 2.0, fitting_ * squeeze_}) {
            if (std::max({std::abs(place.x - middle), std::abs(place.y - y) / squeeze_,
                          std::abs(place.radius - fitting_)}) < 0.8 * unit_) {
                return {middle, y, fitting_};
            }
        }
        return place;
    }

    const Miniature& frame_;
    int left_;
    int width_;
    double squeeze_; // a circle's height over its width, in the miniature
    double fitting_;
    double unit_;
    std::array<std::array<double, 2>, kAngles> spokes_{};
};

} // namespace

FoundCircles findLensCircles(const Miniature& frame, int count, double aspect) {
    FoundCircles found{Sign::Yes};
    double drops = 0;
    for (int lens = 0; lens < count; ++lens) {
        const RimSearch search(frame, lens * Miniature::kWidth / count, Miniature::kWidth / count, aspect);
        const RimPlace place = search.best();
        const RimLook look = search.lookOf(place);
        // At night the rim may show only where the sky is.
        const bool isWhole = look.drops >= 0.75;
        if (look.drops < 0.15 || look.endsEarly > 0.2 ||
            (!isWhole && (look.runsOn > 0.7 * look.drops || look.emptyCorners < 2))) {
            return {};
        }
        if (!isWhole && (look.drops < 0.3 || look.runsOn > 0.6 * look.drops || look.quadrantsThatDrop < 2)) {
            found.sign = Sign::Maybe;
        }
        found.hasWholeRims = found.hasWholeRims && isWhole;
        drops += (look.drops - look.runsOn) / count;
        found.circles.push_back(search.circleOf(place));
    }
    const double sizes = found.circles.front().halfWidth / found.circles.back().halfWidth;
    if (drops < 0.33 || std::abs(sizes - 1) > 0.04) {
        found.sign = Sign::Maybe;
    }
    return found;
}

// Both lenses see the directions at right angles to their axis.
std::optional<Degrees> fieldOfBestStitch(const Miniature& frame, const LensCircle& back,
                                         const LensCircle& front) {
    const auto colourAt = [&](const LensCircle& circle, double radius, double right, double up) {
        return frame.at((circle.across + circle.halfWidth * radius * right) * Miniature::kWidth,
                        (circle.down - circle.halfHeight * radius * up) * Miniature::kHeight);
    };
    const auto fieldOf = [](std::size_t step) { return 184 + 0.5 * static_cast<double>(step); };
    constexpr std::size_t kFields = 83;
    std::vector<double> errors(kFields);
    std::vector<double> levels(kFields, 1);
    for (int angle = 0; angle < 360; ++angle) {
        const double right = std::cos(Degrees(angle).radians());
        const double up = std::sin(Degrees(angle).radians());
        for (std::size_t step = 0; step < kFields; ++step) {
            const double half = fieldOf(step) / 2;
            for (const double aside : {-1.0, 0.0, 1.0}) {
                const Miniature::Colour ahead = colourAt(front, (90 + aside) / half, right, up);
                const Miniature::Colour behind = colourAt(back, (90 - aside) / half, -right, up);
                errors[step] += differenceOf(ahead, behind);
                levels[step] += brightnessOf(ahead) + brightnessOf(behind);
            }
        }
    }
    std::ranges::transform(errors, levels, errors.begin(), std::divides<>()); // a dim rim must not win
    const auto best = std::ranges::min_element(errors);
    return *best < 0.75 * medianOf(errors) && errors.end() - best > 4
               ? std::optional(Degrees(fieldOf(best - errors.begin())))
               : std::nullopt;
}

} // namespace periphon
