#include "engine/probe/picture/like_halves.h"

#include <numeric>

namespace periphon {
namespace {

/// The miniature at half its size, in blocks.
class BlockMatcher {
public:
    static constexpr int kWidth = Miniature::kWidth / 2;
    static constexpr int kHeight = Miniature::kHeight / 2;
    static constexpr int kSide = 8;

    struct Place {
        int left;
        int top;
    };
    struct Match {
        float cost = INFINITY;
        float betweenMeans = INFINITY;
    };

    explicit BlockMatcher(const Miniature& frame)
        : lumas_(std::size_t{kWidth} * kHeight), sums_(std::size_t{kWidth + 1} * (kHeight + 1)) {
        for (int y = 0; y < kHeight; ++y) {
            Miniature::Colour ofRow{};
            for (int x = 0; x < kWidth; ++x) {
                for (int tap = 0; tap < 16; ++tap) { // a little blur, against noise
                    lumas_[y * kWidth + x] +=
                        brightnessOf(frame.pixel(2 * x - 1 + tap % 4, 2 * y - 1 + tap / 4)) / 16;
                }
                const Miniature::Colour& colour = frame.pixel(2 * x, 2 * y);
                ofRow = {ofRow[0] + lumas_[y * kWidth + x], ofRow[1] + colour[1], ofRow[2] + colour[2]};
                for (int channel = 0; channel < 3; ++channel) {
                    sums_[(y + 1) * (kWidth + 1) + x + 1][channel] =
                        sums_[y * (kWidth + 1) + x + 1][channel] + ofRow[channel];
                }
            }
        }
    }

    /// The best within the reach of parallax. Two lenses differ a little in exposure, so means count for
    /// less.
    Match bestMatch(Place own, Place near, const Miniature::Area& half) const {
        constexpr int kMostParallax = 6;
        const Miniature::Colour mean = meanOf(own);
        Match best;
        for (int shift = -kMostParallax; shift <= kMostParallax; ++shift) {
            const Place other{std::clamp(near.left + shift, half.left, half.left + half.width - kSide),
                              std::clamp(near.top, half.top, half.top + half.height - kSide)};
            const Miniature::Colour otherMean = meanOf(other);
            std::array<float, kSide> columns{};
            for (int row = 0; row < kSide; ++row) {
                const float* one = &lumas_[(own.top + row) * kWidth + own.left];
                const float* two = &lumas_[(other.top + row) * kWidth + other.left];
                for (int column = 0; column < kSide; ++column) {
                    columns[column] += std::abs(one[column] - two[column] - mean[0] + otherMean[0]);
                }
            }
            const float betweenMeans =
                std::max(differenceOf(mean, otherMean) - 0.1F * mean[0], tintBetween(mean, otherMean));
            const float ofDetail = std::accumulate(columns.begin(), columns.end(), 0.0F) / (kSide * kSide);
            best = {std::min(best.cost, ofDetail + 0.2F * std::max(0.0F, betweenMeans - 10)),
                    std::min(best.betweenMeans, betweenMeans)};
        }
        return best;
    }

private:
    Miniature::Colour meanOf(Place block) const {
        const auto sumTo = [&](int right, int down, int channel) {
            return sums_[(block.top + down) * (kWidth + 1) + block.left + right][channel];
        };
        Miniature::Colour mean{};
        for (int channel = 0; channel < 3; ++channel) {
            mean[channel] = (sumTo(kSide, kSide, channel) - sumTo(0, kSide, channel) -
                             sumTo(kSide, 0, channel) + sumTo(0, 0, channel)) /
                            (kSide * kSide);
        }
        return mean;
    }

    std::vector<float> lumas_;
    std::vector<Miniature::Colour> sums_; // of all that lies above and to the left
};

} // namespace

// A block is alike if it matches its own place in the other half far better than the places round that one.
// Stripes, a level horizon and a plain wall match there too, and so say nothing.
Sign halvesAreAlike(const Miniature& frame, Stereo halves, const std::vector<LensCircle>& circles) {
    constexpr int kWidth = BlockMatcher::kWidth;
    constexpr int kHeight = BlockMatcher::kHeight;
    constexpr int kSide = BlockMatcher::kSide;
    const BlockMatcher matcher(frame);
    const Miniature::Area second = halves == Stereo::TopBottom
                                       ? Miniature::Area{0, kHeight / 2, kWidth, kHeight / 2}
                                       : Miniature::Area{kWidth / 2, 0, kWidth / 2, kHeight};
    const Miniature::Area first{0, 0, second.width, second.height};
    const bool hasCircles = circles.size() == 2;
    const int across = hasCircles
                           ? static_cast<int>(std::lround((circles[1].across - circles[0].across) * kWidth))
                           : second.left;
    const int down = hasCircles ? static_cast<int>(std::lround((circles[1].down - circles[0].down) * kHeight))
                                : second.top;
    int alike = 0;
    int unlike = 0;
    int otherColour = 0;
    for (int top = 0; top < first.height; top += kSide) {
        for (int left = 0; left < first.width; left += kSide) {
            if (hasCircles &&
                std::hypot(((left + kSide / 2.0) / kWidth - circles[0].across) / circles[0].halfWidth,
                           ((top + kSide / 2.0) / kHeight - circles[0].down) / circles[0].halfHeight) >
                    0.85) {
                continue;
            }
            const auto matchAt = [&](int aside, int below) {
                return matcher.bestMatch({left, top}, {left + across + aside, top + down + below}, second);
            };
            const BlockMatcher::Match match = matchAt(0, 0);
            const float byChance = std::min(matchAt(left < first.width / 2 ? 20 : -20, 0).cost,
                                            matchAt(0, top < first.height / 2 ? kSide : -kSide).cost);
            alike += byChance > 1.2F && match.cost < 0.6F * byChance ? 1 : 0;
            unlike += match.cost > 1.5F + 0.6F * frame.gain() && match.cost > 0.85F * byChance ? 1 : 0;
            otherColour += match.betweenMeans > 40 ? 1 : 0;
        }
    }
    if (alike >= 6 && alike >= unlike + 4 * otherColour && 8 * otherColour <= alike) {
        return Sign::Yes;
    }
    if (alike >= 6 && 3 * alike >= unlike + 4 * otherColour && 4 * otherColour <= alike) {
        return Sign::Maybe;
    }
    return otherColour > 0 || unlike >= 6 ? Sign::No : Sign::Unknown;
}

} // namespace periphon
