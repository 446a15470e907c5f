#include "engine/probe/picture/frame_clues.h"

#include "engine/probe/picture/lens_circles.h"
#include "engine/probe/picture/like_halves.h"
#include "engine/probe/picture/seams.h"

namespace periphon {
namespace {

/// A longer seam has more stretches that meet by chance, so it needs more.
Sign signOfSeam(const SeamVotes& votes, int fewest) {
    if (votes.meets >= fewest && votes.meets >= 4 * votes.breaks) {
        return Sign::Yes;
    }
    if (3 * votes.meets >= 2 * fewest && votes.meets >= (votes.meets > fewest ? 1.5 : 5) * votes.breaks) {
        return Sign::Maybe;
    }
    return votes.breaks >= fewest && votes.breaks >= 3 * votes.meets ? Sign::No : Sign::Unknown;
}

Miniature::Area firstEyeOf(Stereo stereo) {
    return {0, 0, Miniature::kWidth / (stereo == Stereo::LeftRight ? 2 : 1),
            Miniature::kHeight / (stereo == Stereo::TopBottom ? 2 : 1)};
}

Miniature::Area firstEyeWithoutBars(const Miniature& frame, Stereo stereo) {
    const Miniature::Area inner = frame.withoutBars();
    return stereo == Stereo::LeftRight ? Miniature::Area{0, inner.top, Miniature::kWidth / 2, inner.height}
                                       : firstEyeOf(stereo);
}

/// The halves of a symmetric room are alike too. But they run into each other at both ends, and neither into
/// itself.
bool isOneSymmetricSphere(const Miniature& frame) {
    const int ofEye = votesOnWrap(frame, firstEyeOf(Stereo::LeftRight)).breaks;
    return ofEye >= 4 &&
           4 * (votesOnWrap(frame, {}).breaks + votesOnMiddle(frame, Stereo::LeftRight).breaks) <= ofEye;
}

class EyeClues {
public:
    EyeClues(const Miniature& frame, const ExpectedLayout& expected, Stereo stereo)
        : frame_(frame), expected_(expected), stereo_(stereo),
          eye_(stereo == Stereo::Mono ? frame.withoutBars() : firstEyeWithoutBars(frame, stereo)),
          wrapVotes_(votesOnWrap(frame, eye_)), wrap_(signOfSeam(wrapVotes_, 4)),
          poles_(votesOnPoles(frame, eye_)) {}

    std::optional<PictureClues> ofCube() {
        const CubeLayout youtubes = stereo_ == Stereo::LeftRight && expected_.aspect < 2.4
                                        ? CubeLayout::TurnedEquiAngular
                                        : CubeLayout::EquiAngular;
        const SeamVotes equiAngular = votesOnCube(frame_, firstEyeOf(stereo_), youtubes);
        const SeamVotes plain = votesOnCube(frame_, firstEyeOf(stereo_), CubeLayout::Cubemap);
        const bool isPlain = plain.meets - plain.breaks > equiAngular.meets - equiAngular.breaks;
        cubeVotes_ = isPlain ? plain : equiAngular;
        cube_ = hasSideBars() ? Sign::No : signOfSeam(cubeVotes_, 16);
        return cube_ >= Sign::Maybe
                   ? std::optional(PictureClues{isPlain ? Projection::Cubemap : Projection::EquiAngular,
                                                stereo_, cube_ == Sign::Yes})
                   : std::nullopt;
    }

    std::optional<PictureClues> ofWholeSphere() const {
        const int score = wrapVotes_.meets - 2 * wrapVotes_.breaks + 2 * poles_.converge - poles_.spread;
        if (hasSideBars() || wrapVotes_.meets == 0 || score < 3) {
            return std::nullopt;
        }
        const auto [meets, breaks] = wrapVotes_;
        PictureClues clues{Projection::Equirectangular, stereo_};
        // Like halves have already told a sphere from a flat film, so two eyes need less.
        clues.isSure = stereo_ == Stereo::Mono
                           ? score >= 6 && meets >= std::max(poles_.spread < 2 ? 3 : 12, 6 * breaks)
                           : meets >= std::max(3, 5 * breaks);
        if (stereo_ == Stereo::Mono && eye_.top > 0 && expected_.aspect < 1.9 &&
            isNear(expected_.aspect * Miniature::kHeight / (eye_.height + 1), 2)) {
            clues.letterbox = (1 - expected_.aspect / 2) / 2;
        }
        return clues;
    }

    /// For an eye that is known to be one of two, but is neither a cube nor a whole sphere.
    PictureClues ofTwoEyes() const {
        using enum Projection;
        if (expected_.isProjectionNamed ||
            (expected_.stereo == stereo_ && expected_.projection != Flat && wrap_ != Sign::No)) {
            return {expected_.projection, stereo_};
        }
        const bool isHalf = stereo_ == Stereo::LeftRight || (wrap_ == Sign::No && expected_.aspect < 1.2);
        const Projection projection = isHalf ? Half : Equirectangular;
        if (isNear(expected_.aspect, 2) && (isHalf || wrap_ != Sign::No || poles_.converge > 0)) {
            return {projection, stereo_};
        }
        if (poles_.spread <= poles_.converge) {
            return {projection, stereo_,
                    poles_.spread == 0 &&
                        (expected_.projection != Flat || poles_.converge > (isHalf ? 1 : 0))};
        }
        // A split screen may show one picture twice, so like halves alone do not make a flat film 3D.
        return frame_.isGraphic({})
                   ? PictureClues{expected_.projection, expected_.stereo}
                   : PictureClues{Flat, expected_.projection == Flat ? expected_.stereo : Stereo::Mono};
    }

    /// A drawing is never taken for flat, since test patterns stand in for spheres.
    bool looksFlat() const {
        if (frame_.isGraphic(frame_.withoutBars())) {
            return false;
        }
        switch (expected_.projection) {
        case Projection::Flat:
            return hasSideBars() || wrap_ == Sign::No || poles_.spread == 2;
        case Projection::EquiAngular:
        case Projection::Cubemap:
            return cube_ < Sign::Maybe && (hasSideBars() || (cubeVotes_.breaks >= 16 &&
                                                             cubeVotes_.breaks >= 1.5 * cubeVotes_.meets));
        case Projection::Half:
            return poles_.spread > 0 && poles_.converge == 0;
        default:
            if (hasSideBars()) { // half a sphere may lie between them
                return poles_.converge == 0;
            }
            if (stereo_ == Stereo::Mono && isNear(expected_.aspect, 1) && !expected_.isProjectionNamed) {
                return true; // a square sphere has two eyes, and this is one picture
            }
            return poles_.spread == 2
                       ? wrapVotes_.breaks >= std::max(3, wrapVotes_.meets)
                       : wrap_ == Sign::No && wrapVotes_.breaks + 4 * (poles_.spread - poles_.converge) >= 9;
        }
    }

private:
    bool hasSideBars() const { return stereo_ == Stereo::Mono && eye_.left > 2; }

    const Miniature& frame_;
    const ExpectedLayout& expected_;
    Stereo stereo_;
    Miniature::Area eye_;
    SeamVotes wrapVotes_;
    Sign wrap_;
    PoleVotes poles_;
    SeamVotes cubeVotes_;
    Sign cube_ = Sign::Unknown;
};

std::optional<PictureClues> cluesOfLenses(const Miniature& frame, const ExpectedLayout& expected) {
    const double aspect = expected.aspect;
    // A room with a dark floor and ceiling has arcs of light too, but its edges meet.
    const auto search = [&](int count, double shape) {
        FoundCircles circles = findLensCircles(frame, count, shape);
        const bool isRoom = circles.sign != Sign::No && !circles.hasWholeRims &&
                            signOfSeam(votesOnWrap(frame, {}), 10) == Sign::Yes;
        return isRoom ? FoundCircles() : circles;
    };
    FoundCircles found;
    if (aspect > 1.45 && aspect < 2.4) {
        found = search(2, aspect);
    }
    if (found.sign != Sign::Yes && aspect > 1.45 && aspect < 1.9) { // the frame may have been squeezed
        const FoundCircles squeezed = search(2, 2);
        found = squeezed.sign > found.sign ? squeezed : found;
    }
    if (found.sign != Sign::No) {
        const bool areEyes = halvesAreAlike(frame, Stereo::LeftRight, found.circles) >= Sign::Maybe;
        const std::optional<Degrees> field =
            areEyes ? std::nullopt : fieldOfBestStitch(frame, found.circles[0], found.circles[1]);
        return PictureClues{areEyes ? Projection::Fisheye : Projection::DualFisheye,
                            areEyes ? Stereo::LeftRight : Stereo::Mono,
                            found.sign == Sign::Yes || field.has_value(), found.circles, field};
    }
    found = aspect < 1.9 ? search(1, aspect) : FoundCircles();
    // An ordinary film may show something round on black.
    const bool isSquare = aspect < 1.2;
    if (found.sign == Sign::Yes || (found.sign == Sign::Maybe && isSquare && !frame.isGraphic({}))) {
        return PictureClues{Projection::Fisheye, Stereo::Mono,
                            found.sign == Sign::Yes && aspect < (found.hasWholeRims ? 1.6 : 1.2),
                            found.circles};
    }
    return std::nullopt;
}

struct Halves {
    Stereo stereo; ///< the expected one, unless the likeness is at least `Maybe`
    Sign likeness;
};

Halves likestHalves(const Miniature& frame, const ExpectedLayout& expected) {
    if (expected.isStereoCertain) {
        return {expected.stereo, Sign::Yes};
    }
    Halves best{expected.stereo, Sign::Unknown};
    for (const Stereo stereo : {Stereo::TopBottom, Stereo::LeftRight}) {
        if (const Sign sign = best.likeness == Sign::Yes ? Sign::No : halvesAreAlike(frame, stereo);
            sign > best.likeness) {
            best = {stereo, sign};
        }
    }
    if (best.likeness > Sign::Unknown && best.stereo == Stereo::LeftRight && isOneSymmetricSphere(frame)) {
        return {expected.stereo, Sign::Unknown};
    }
    return {best.stereo,
            best.likeness == Sign::Maybe && best.stereo == expected.stereo ? Sign::Yes : best.likeness};
}

PictureClues cluesOfTwoEyes(const Miniature& frame, const ExpectedLayout& expected, Stereo stereo) {
    EyeClues eye(frame, expected, stereo);
    const std::optional<PictureClues> sphere = eye.ofWholeSphere();
    if (const std::optional<PictureClues> cube = eye.ofCube();
        cube && (cube->isSure || !sphere || !sphere->isSure)) {
        return {cube->projection, stereo};
    }
    const bool mayBeHalf = stereo == Stereo::LeftRight && expected.aspect < 2.4;
    return sphere && !expected.isProjectionNamed && (sphere->isSure || !mayBeHalf)
               ? PictureClues{sphere->projection, stereo}
               : eye.ofTwoEyes();
}

/// The first clue that is sure wins. If none is, the first doubt does, which may be the one that is given.
std::optional<PictureClues> cluesOfUnlikeHalves(const Miniature& frame, const ExpectedLayout& expected,
                                                const Halves& halves, std::optional<PictureClues> doubt) {
    const auto settles = [&](const std::optional<PictureClues>& clues) {
        doubt = clues && (clues->isSure || !doubt) ? clues : doubt;
        return doubt && doubt->isSure;
    };
    const bool keepsTwoEyes = halves.likeness == Sign::Unknown && halves.stereo != Stereo::Mono &&
                              signOfSeam(votesOnMiddle(frame, halves.stereo), 6) != Sign::Yes;
    const Stereo stereo = keepsTwoEyes ? halves.stereo : Stereo::Mono;
    EyeClues eye(frame, expected, stereo);
    if (settles(eye.ofCube())) {
        return doubt;
    }
    for (const Stereo other : {Stereo::Mono, Stereo::LeftRight}) { // a cube's seams need no like halves
        if (other != stereo && settles(EyeClues(frame, expected, other).ofCube())) {
            return doubt;
        }
    }
    if (halves.likeness == Sign::Maybe) {
        const EyeClues half(frame, expected, halves.stereo);
        PictureClues clues = half.ofWholeSphere().value_or(half.ofTwoEyes());
        clues.isSure = false;
        if (doubt || clues.projection != Projection::Flat) {
            return doubt.value_or(clues);
        }
    }
    if (settles(eye.ofWholeSphere()) || doubt || !eye.looksFlat()) {
        return doubt;
    }
    return PictureClues{Projection::Flat, expected.projection == Projection::Flat ? stereo : Stereo::Mono};
}

} // namespace

std::optional<PictureClues> cluesInFrame(const Miniature& frame, const ExpectedLayout& expected) {
    std::optional<PictureClues> lenses = cluesOfLenses(frame, expected);
    // Dim circles can pass for a sphere or a cube, so those do not overrule a doubt of two circles.
    if ((lenses &&
         (lenses->isSure || (lenses->circles.size() == 2 && expected.projection != Projection::Flat))) ||
        frame.isMostlyOneColour()) {
        return lenses;
    }
    const Halves halves = likestHalves(frame, expected);
    return halves.likeness == Sign::Yes ? cluesOfTwoEyes(frame, expected, halves.stereo)
                                        : cluesOfUnlikeHalves(frame, expected, halves, std::move(lenses));
}

} // namespace periphon
