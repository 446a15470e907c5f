#include "engine/probe/picture/seams.h"

namespace periphon {
namespace {

using ColourLine = std::vector<Miniature::Colour>;

struct FramePoint {
    double x;
    double y;
};

/// One side of a seam.
struct SeamSide {
    FramePoint from;
    FramePoint to;
    FramePoint inwards; ///< one pixel long

    int length() const { return static_cast<int>(std::lround(std::hypot(to.x - from.x, to.y - from.y))); }

    /// `depth` counts from the first line of pixels that holds nothing of the other side.
    ColourLine line(const Miniature& frame, double depth, int samples) const {
        const double place = inwards.x != 0 ? from.x : from.y;
        depth += std::abs(place - std::round(place)) < 0.01 ? 0.5 : 1.2;
        ColourLine colours(samples);
        for (int index = 0; index < samples; ++index) {
            const double share = (index + 0.5) / samples;
            colours[index] = frame.at(from.x + share * (to.x - from.x) + depth * inwards.x,
                                      from.y + share * (to.y - from.y) + depth * inwards.y);
        }
        return colours;
    }
};

bool isPlainLine(const ColourLine& line) {
    const Miniature::Colour& middle = line[line.size() / 2];
    const auto differs = [&](const Miniature::Colour& colour) {
        return differenceOf(colour, middle) > 3 + 0.06F * brightnessOf(middle);
    };
    return std::ranges::count_if(line, differs) < std::ssize(line) / 8;
}

/// Not every stitcher closes the exposure round the sphere.
void matchExposure(const ColourLine& one, std::vector<ColourLine>& others) {
    std::vector<double> ratios;
    ratios.reserve(one.size());
    for (std::size_t index = 0; index < one.size(); ++index) {
        ratios.push_back((brightnessOf(one[index]) + 1) / (brightnessOf(others[0][index]) + 1));
    }
    const auto gain = static_cast<float>(std::clamp(medianOf(ratios), 0.95, 1.05));
    for (ColourLine& line : others) {
        std::ranges::for_each(line, [gain](Miniature::Colour& colour) { colour[0] *= gain; });
    }
}

// A stretch meets if its two sides are as alike as neighbouring lines are, and far more alike than the lines
// that lie farther from the seam. A level horizon or a symmetric vignette makes those lines alike too.
void addSeamVotes(const Miniature& frame, const SeamSide& one, const SeamSide& other, SeamVotes& votes) {
    constexpr int kStretch = 8;
    constexpr std::array kDepths{0, 1, 5, 11, 19};
    const int samples = std::max(1, std::min(one.length(), other.length()) / kStretch) * kStretch;
    std::vector<ColourLine> ones;
    std::vector<ColourLine> others;
    for (const int depth : kDepths) {
        ones.push_back(one.line(frame, depth, samples));
        others.push_back(other.line(frame, depth, samples));
    }
    matchExposure(ones[0], others);
    const bool isBorder = isPlainLine(ones[0]) && isPlainLine(others[0]);
    for (int start = 0; start < samples; start += kStretch) {
        const auto between = [&](const ColourLine& a, const ColourLine& b,
                                 decltype(&differenceOf) measure = differenceOf) {
            double sum = 0;
            for (int index = start; index < start + kStretch; ++index) {
                sum += measure(a[index], b[index]);
            }
            return sum / kStretch;
        };
        double mirrored = 0;
        double crossed = 0;
        for (std::size_t depth = 2; depth < kDepths.size(); ++depth) {
            mirrored += between(ones[depth], others[depth]) / 3;
            crossed += (between(ones[0], others[depth]) + between(ones[depth], others[0])) / 6;
        }
        const double byChance = std::min(mirrored, crossed);
        const double across = between(ones[0], others[0]);
        const double nearby = (between(ones[0], ones[1]) + between(others[0], others[1])) / 2;
        const double noise = 0.9 + 0.6 * frame.gain();
        const double tintNearby =
            between(ones[0], ones[2], tintBetween) + between(others[0], others[2], tintBetween);
        if (between(ones[0], others[0], tintBetween) > 8 * noise + tintNearby) {
            ++votes.breaks;
            continue;
        }
        const auto isLit = [&](const Miniature::Colour& colour) {
            return brightnessOf(colour) > 2 * frame.gain();
        };
        const bool isBlack =
            std::none_of(ones[0].begin() + start, ones[0].begin() + start + kStretch, isLit); // as a mask is
        votes.meets += !isBorder && !isBlack && byChance > noise && across < 0.6 * byChance &&
                               across < 2 * nearby + noise
                           ? 1
                           : 0;
        votes.breaks +=
            across > 0.75 * byChance && across > 2 * nearby + 2 * noise + 0.02 * brightnessOf(ones[0][start])
                ? 1
                : 0;
    }
}

struct CubeFace {
    Vector3 normal;
    Vector3 right;
    Vector3 down;
};

/// Row after row, in three columns.
constexpr std::array<CubeFace, 6> kEquiAngularFaces{{{{0, 1, 0}, {1, 0, 0}, {0, 0, -1}},
                                                     {{1, 0, 0}, {0, -1, 0}, {0, 0, -1}},
                                                     {{0, -1, 0}, {-1, 0, 0}, {0, 0, -1}},
                                                     {{0, 0, -1}, {-1, 0, 0}, {0, 1, 0}},
                                                     {{-1, 0, 0}, {0, 0, 1}, {0, 1, 0}},
                                                     {{0, 0, 1}, {1, 0, 0}, {0, 1, 0}}}};
constexpr std::array<CubeFace, 6> kCubemapFaces{{{{0, -1, 0}, {-1, 0, 0}, {0, 0, -1}},
                                                 {{0, 1, 0}, {1, 0, 0}, {0, 0, -1}},
                                                 {{0, 0, 1}, {0, -1, 0}, {1, 0, 0}},
                                                 {{0, 0, -1}, {0, -1, 0}, {-1, 0, 0}},
                                                 {{1, 0, 0}, {0, -1, 0}, {0, 0, -1}},
                                                 {{-1, 0, 0}, {0, 1, 0}, {0, 0, -1}}}};

/// How much a row's brightness varies, in pieces that are long enough to even out noise.
double variationOfRow(const Miniature& frame, const Miniature::Area& eye, int y) {
    constexpr int kPieces = 24;
    std::vector<double> pieces(kPieces);
    for (int x = 0; x < eye.width; ++x) {
        pieces[x * kPieces / eye.width] += brightnessOf(frame.pixel(eye.left + x, y));
    }
    for (int piece = 0; piece < kPieces; ++piece) {
        const int pixels =
            ((piece + 1) * eye.width + kPieces - 1) / kPieces - (piece * eye.width + kPieces - 1) / kPieces;
        pieces[piece] /= pixels;
    }
    const double middle = medianOf(pieces);
    double sum = 0;
    for (const double piece : pieces) {
        sum += std::abs(piece - middle);
    }
    return sum / kPieces;
}

} // namespace

SeamVotes votesOnWrap(const Miniature& frame, const Miniature::Area& eye) {
    const double left = eye.left;
    const double right = eye.left + eye.width;
    const double top = eye.top;
    const double bottom = eye.top + eye.height;
    SeamVotes votes;
    addSeamVotes(frame, {{left, top}, {left, bottom}, {1, 0}}, {{right, top}, {right, bottom}, {-1, 0}},
                 votes);
    return votes;
}

SeamVotes votesOnMiddle(const Miniature& frame, Stereo halves) {
    constexpr double kWidth = Miniature::kWidth;
    constexpr double kHeight = Miniature::kHeight;
    const SeamSide side = halves == Stereo::TopBottom
                              ? SeamSide{{0, kHeight / 2}, {kWidth, kHeight / 2}, {0, 1}}
                              : SeamSide{{kWidth / 2, 0}, {kWidth / 2, kHeight}, {1, 0}};
    SeamVotes votes;
    addSeamVotes(frame, side, {side.from, side.to, {-side.inwards.x, -side.inwards.y}}, votes);
    return votes;
}

SeamVotes votesOnCube(const Miniature& frame, const Miniature::Area& eye, CubeLayout layout) {
    const std::array<CubeFace, 6>& faces = layout == CubeLayout::Cubemap ? kCubemapFaces : kEquiAngularFaces;
    const FrameTurn turn = layout == CubeLayout::TurnedEquiAngular
                               ? FrameTurn{.transposes = true, .mirrorsDown = true}
                               : FrameTurn();
    const auto place = [&](int face, const Vector3& point) {
        const int row = face / 3;
        const auto [across, down] = turn.apply((face % 3 + 0.5 + point.dot(faces.at(face).right) / 2) / 3,
                                               (row + 0.5 + point.dot(faces.at(face).down) / 2) / 2);
        return FramePoint{eye.left + across * eye.width, eye.top + down * eye.height};
    };
    SeamVotes votes;
    int edgesThatMeet = 0;
    for (int first = 0; first < 6; ++first) {
        for (int second = first + 1; second < 6; ++second) {
            const Vector3 middle = faces.at(first).normal + faces.at(second).normal;
            const Vector3 along = faces.at(first).normal.cross(faces.at(second).normal);
            if (along.length() == 0) {
                continue;
            }
            const auto sideOf = [&](int face) {
                const FramePoint centre = place(face, faces.at(face).normal);
                const FramePoint edge = place(face, middle);
                const double depth = std::hypot(centre.x - edge.x, centre.y - edge.y);
                return SeamSide{
                    place(face, middle - along),
                    place(face, middle + along),
                    {std::round((centre.x - edge.x) / depth), std::round((centre.y - edge.y) / depth)}};
            };
            const SeamSide one = sideOf(first);
            const SeamSide other = sideOf(second);
            if (std::hypot(one.from.x - other.from.x, one.from.y - other.from.y) +
                    std::hypot(one.to.x - other.to.x, one.to.y - other.to.y) >
                1) {
                const int before = votes.meets;
                addSeamVotes(frame, one, other, votes);
                edgesThatMeet += votes.meets > before ? 1 : 0;
            }
        }
    }
    votes.meets = edgesThatMeet >= 3 ? votes.meets : 0; // a symmetric title can make two edges meet
    return votes;
}

PoleVotes votesOnPoles(const Miniature& frame, const Miniature::Area& eye) {
    PoleVotes votes;
    for (const bool isTop : {true, false}) {
        const auto variationAt = [&](int depth) {
            return variationOfRow(frame, eye, isTop ? eye.top + depth : eye.top + eye.height - 1 - depth);
        };
        const double atPole = variationAt(0);
        const double nearPole =
            (variationAt(eye.height / 16) + variationAt(eye.height / 8) + variationAt(eye.height / 5)) / 3;
        const double noise =
            0.8 + 0.4 * frame.gain() +
            0.012 * brightnessOf(frame.pixel(eye.left, isTop ? eye.top : eye.top + eye.height - 1));
        votes.converge += nearPole > 0.7 * noise && atPole < 0.35 * nearPole && atPole < 2 * noise ? 1 : 0;
        votes.spread += atPole > noise && atPole > 0.55 * nearPole ? 1 : 0;
    }
    return votes;
}

} // namespace periphon
