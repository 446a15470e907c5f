#include "engine/probe/picture/projection_detection.h"

#include "engine/base/text.h"
#include "engine/probe/picture/name_clues.h"
#include "engine/probe/picture/picture_clues.h"
#include "engine/read/inventory.h"

namespace periphon {
namespace {

Stereo guessStereo(double aspect) {
    if (isNear(aspect, 4)) {
        return Stereo::LeftRight;
    }
    return isNear(aspect, 1) ? Stereo::TopBottom : Stereo::Mono;
}

/// Of the frame once it has been turned.
double asSeen(double aspect, const PictureInfo& picture) {
    return picture.layout.turn.transposes ? 1 / aspect : aspect;
}

Projection guessProjection(const PictureInfo& picture) {
    const Stereo stereo = picture.layout.stereo;
    const double eyeOverFrame = stereo == Stereo::TopBottom ? 2 : stereo == Stereo::LeftRight ? 0.5 : 1;
    const double eye = asSeen(picture.aspect, picture) * eyeOverFrame;
    // Scaling a film often leaves it with a pixel shape that nobody meant.
    if (isNear(eye, 2) || isNear(eyeOverFrame * asSeen(1.0 * picture.width / picture.height, picture), 2)) {
        return Projection::Equirectangular;
    }
    if (isNear(eye, 1) && stereo != Stereo::Mono) {
        return Projection::Half;
    }
    // Most photographs are 3:2; few films are, but for cubemaps.
    return isNear(eye, 1.5) && !picture.isStill ? Projection::EquiAngular : Projection::Flat;
}

void stackTracks(PictureInfo& picture, PictureInfo::Stacking stacking) {
    const bool isWide = stacking == PictureInfo::Stacking::SideBySide;
    picture.stacking = stacking;
    (isWide ? picture.width : picture.height) *= 2;
    picture.aspect *= isWide ? 2 : 0.5;
}

void takeAs(PictureInfo& picture, Projection projection, Stereo stereo, const char* evidence) {
    setProjection(picture, projection);
    picture.layout.stereo = stereo;
    picture.basis = {Basis::Kind::Guessed, evidence};
}

void takeAsShown(PictureInfo& picture, const PictureClues& clues) {
    picture.circles = clues.circles;
    picture.looksLikeDualFisheye = clues.projection == Projection::DualFisheye;
    takeAs(picture, clues.projection, clues.stereo, kContentEvidence);
    picture.layout.field = clues.fisheyeField.value_or(picture.layout.field);
    picture.layout.letterbox = clues.letterbox;
}

bool showsLenses(const std::optional<PictureClues>& clues) {
    return clues && clues->isSure && !clues->circles.empty();
}

/// The other lens's picture, if it lies where the camera put it and fits this one.
std::optional<PictureInfo> otherLensOf(const PictureInfo& picture, const LensFile& lens) {
    constexpr double kMostSecondsApart = 2;
    for (const std::filesystem::path& place : lens.placesOfOther) {
        try {
            std::error_code error;
            std::optional<PictureInfo> other =
                is_regular_file(place, error) ? takeInventory(place).picture : std::nullopt;
            if (other && other->width == picture.width && other->height == picture.height &&
                other->demuxer == picture.demuxer && other->codec == picture.codec &&
                other->frameRate == picture.frameRate && other->layout.turn == picture.layout.turn &&
                other->origin == picture.origin &&
                std::abs(other->duration - picture.duration) < kMostSecondsApart) {
                return other;
            }
        } catch (const InputError&) { // this lens is shown alone, with a warning
            continue;
        }
    }
    return std::nullopt;
}

/// Returns false if the file is alone, and its content shows that its name misleads.
bool guessFromLensFile(PictureInfo& picture, const LensFile& lens) {
    PictureInfo whole = picture;
    const std::optional<PictureInfo> other =
        picture.layout.turn == FrameTurn() ? otherLensOf(picture, lens) : std::nullopt;
    if (other) {
        whole.secondFile = other->path;
        whole.secondTrackNumber = other->trackNumber;
        whole.secondComesFirst = lens.isFront;
        whole.duration = std::min(whole.duration, other->duration);
        stackTracks(whole, PictureInfo::Stacking::SideBySide);
    }
    const Projection projection = other ? Projection::DualFisheye : Projection::Fisheye;
    const std::optional<PictureClues> clues = cluesIn(whole, {projection, Stereo::Mono, whole.aspect, true});
    if (!other && clues && clues->isSure && clues->circles.empty()) {
        return false;
    }
    const double halfWidth = lens.diameter / (other ? 4 : 2);
    const LensCircle usual{other ? 0.25 : 0.5, 0.5, halfWidth, halfWidth * whole.aspect};
    whole.circles = {usual};
    if (other) {
        whole.circles.push_back({0.75, usual.down, usual.halfWidth, usual.halfHeight});
    }
    const bool isMeasured = showsLenses(clues) && clues.value().circles.size() == whole.circles.size();
    whole.circles = isMeasured ? clues.value().circles : whole.circles;
    whole.looksLikeDualFisheye = other.has_value();
    takeAs(whole, projection, Stereo::Mono, kNameEvidence);
    whole.layout.field = isMeasured ? clues.value().fisheyeField.value_or(lens.field) : lens.field;
    picture = whole;
    return true;
}

/// Only a dual fisheye is made of two files.
void leaveOutOtherLens(PictureInfo& picture) {
    const LensCircle own = picture.circles.at(picture.secondComesFirst ? 1 : 0);
    picture.circles = {
        {2 * own.across - (picture.secondComesFirst ? 1 : 0), own.down, 2 * own.halfWidth, own.halfHeight}};
    picture.secondFile.clear();
    picture.secondTrackNumber = 0;
    picture.stacking = PictureInfo::Stacking::None;
    picture.width /= 2;
    picture.aspect /= 2;
}

/// Returns whether the picture is raw from a camera that is known by its names or its tracks.
bool guessFromCamera(PictureInfo& picture) {
    using enum Projection;
    const std::string ending = tags::extensionOf(picture.path);
    const bool isFromInsta360 = ending == ".insv" || ending == ".insp";
    if (picture.secondTrackNumber > 0 && ending == ".360" && std::abs(picture.aspect - 3.07) < 0.1) {
        stackTracks(picture, PictureInfo::Stacking::TopBottom);
        takeAs(picture, GoPro, Stereo::Mono, "its name and shape");
        return true;
    }
    const bool isOneLens = std::abs(picture.aspect - 1) < 0.1;
    if (const std::optional<LensFile> lens = lensFileNamed(picture.path);
        lens && isOneLens && picture.secondTrackNumber == 0 && guessFromLensFile(picture, *lens)) {
        return true;
    }
    PictureInfo whole = picture;
    if (isOneLens && picture.secondTrackNumber > 0) {
        stackTracks(whole, PictureInfo::Stacking::SideBySide);
    } else if (!isFromInsta360 ||
               !(isOneLens || isNear(picture.aspect, 2) || isNear(picture.aspect, 16.0 / 9))) {
        return false;
    }
    const Projection projection = whole.aspect > 1.5 ? DualFisheye : Fisheye;
    if (const std::optional<PictureClues> clues = cluesIn(whole, {projection, Stereo::Mono, whole.aspect});
        showsLenses(clues)) {
        takeAsShown(whole, clues.value());
    } else if (isFromInsta360) {
        takeAs(whole, projection, Stereo::Mono, kNameEvidence);
    } else {
        return false;
    }
    whole.layout.field = projection == Fisheye ? 195_deg : whole.layout.field;
    picture = whole;
    return true;
}

ExpectedLayout expectedLayoutOf(PictureInfo picture, const NameClues& name) {
    using enum Projection;
    const double aspect = asSeen(picture.aspect, picture);
    const bool isStereoTagged = picture.hasTwoEyesByTag;
    Stereo& stereo = picture.layout.stereo;
    if (!isStereoTagged && name.stereo) {
        stereo = *name.stereo;
    } else if (!isStereoTagged && name.projection == Half) {
        stereo = isNear(aspect, 2)     ? Stereo::LeftRight
                 : isNear(aspect, 0.5) ? Stereo::TopBottom
                                       : Stereo::Mono;
    }
    const Projection byShape = guessProjection(picture);
    // Two eyes are often squeezed into the frame of one sphere.
    const bool isSqueezed = byShape == Flat && name.stereo && (isNear(aspect, 2) || isNear(aspect, 1));
    // People call a cubemap a 360 film too.
    const bool followsName =
        name.projection && !(name.projection == Equirectangular && byShape == EquiAngular);
    return {followsName  ? name.projection.value()
            : isSqueezed ? Equirectangular
                         : byShape,
            stereo, picture.aspect, followsName,
            isStereoTagged || (name.projection && name.stereo.value_or(Stereo::Mono) != Stereo::Mono)};
}

/// A large photograph takes long to decode, and few in the shapes of ordinary cameras are anything else.
bool isWorthDecoding(const PictureInfo& picture, const ExpectedLayout& expected) {
    const bool isSnapshot = picture.isStill && picture.aspect > 1.1 && picture.aspect < 1.7;
    return !picture.layout.turn.transposes &&
           (expected.projection != Projection::Flat || (picture.aspect > 0.7 && !isSnapshot));
}

/// Tags have the last word, but a tool that writes them may have been told of one eye only.
void doubtOneEye(PictureInfo& picture) {
    const std::optional<Stereo> named = cluesInName(picture.path, picture.height).stereo;
    const PictureLayout& layout = picture.layout;
    if (layout.projection == Projection::Equirectangular && layout.stereo == Stereo::Mono &&
        !picture.isStill && named.value_or(Stereo::Mono) != Stereo::Mono) {
        picture.alternative = PictureChoice{layout.projection, named};
        picture.isAlternativeNamed = true;
    }
}

} // namespace

void setProjection(PictureInfo& picture, Projection projection) {
    using enum Projection;
    PictureLayout& layout = picture.layout;
    if (layout.projection == Flat || layout.projection == DualFisheye) {
        layout.pose = {};
    }
    layout.projection = projection;
    layout.crop = projection == Half ? Crop::half() : Crop();
    layout.cubePadding = 0;
    layout.letterbox = 0;
    layout.circles = layout.isFisheye() ? picture.circles : std::vector<LensCircle>();
    layout.field = projection == DualFisheye ? 195_deg : projection == Fisheye ? 180_deg : 0_deg;
    layout.stereo = projection == DualFisheye || projection == GoPro ? Stereo::Mono : layout.stereo;
    if (projection == Flat) {
        layout.pose = {{}, {}, layout.turn.clockwise()};
    } else if (projection == DualFisheye && isNear(picture.aspect, 16.0 / 9)) {
        // A Theta S leaves the bottom ninth black, and its circles' tops point outwards.
        if (layout.circles.size() != 2) {
            layout.circles = {{0.25, 4.0 / 9, 0.25, 4.0 / 9}, {0.75, 4.0 / 9, 0.25, 4.0 / 9}};
        }
        if (layout.circles[0].down + layout.circles[1].down < 17.0 / 18) {
            layout.pose = {.roll = -90_deg};
        }
    }
}

void guessByShape(PictureInfo& picture, std::optional<Stereo> taggedStereo) {
    picture.layout.stereo = taggedStereo.value_or(guessStereo(asSeen(picture.aspect, picture)));
    takeAs(picture, guessProjection(picture), picture.layout.stereo, kShapeEvidence);
}

bool hasShapeOfSphere(const PictureInfo& picture) {
    const double aspect = asSeen(picture.aspect, picture);
    return isNear(aspect, 2) || guessStereo(aspect) != Stereo::Mono ||
           picture.stacking != PictureInfo::Stacking::None;
}

void guessByContent(PictureInfo& picture) {
    if (picture.basis.evidence != kShapeEvidence) {
        doubtOneEye(picture);
        return;
    }
    if (guessFromCamera(picture)) {
        return;
    }
    const NameClues name = cluesInName(picture.path, picture.height);
    const ExpectedLayout expected = expectedLayoutOf(picture, name);
    const std::optional<PictureClues> clues =
        isWorthDecoding(picture, expected) ? cluesIn(picture, expected) : std::nullopt;
    PictureLayout& layout = picture.layout;
    const bool isConfirmed = clues && clues->agreesWith(expected);
    // Few flat films are 2:1, and a sphere that was cropped or drawn may not close. So flat is only offered.
    const bool onlyDoubtsSphere =
        clues && clues->projection == Projection::Flat &&
        expected.projection == Projection::Equirectangular && expected.stereo == Stereo::Mono &&
        layout.projection == Projection::Equirectangular && !isNear(expected.aspect, 1);
    if (clues && ((clues->isSure && !onlyDoubtsSphere) || isConfirmed)) {
        if (!clues->agreesWith(layout) || clues->letterbox > 0) {
            takeAsShown(picture, *clues);
        }
    } else if (layout.projection == Projection::Flat && expected.isProjectionNamed && !name.stereo &&
               (clues ? clues->projection == Projection::Flat : name.isVague)) {
        picture.alternative =
            PictureChoice{expected.projection, expected.stereo}; // only the name speaks for it
        picture.isAlternativeNamed = true;
    } else {
        if (expected.projection != layout.projection || expected.stereo != layout.stereo) {
            takeAs(picture, expected.projection, expected.stereo, kNameEvidence);
        }
        if (clues) {
            picture.circles = clues->circles;
            picture.alternative = PictureChoice{clues->projection, clues->stereo};
        }
    }
    layout.rightEyeFirst = layout.rightEyeFirst ||
                           (name.rightEyeFirst && name.stereo == layout.stereo && !picture.hasTwoEyesByTag);
}

PictureInfo withChoice(PictureInfo picture, const PictureChoice& choice) {
    PictureLayout& layout = picture.layout;
    if (choice.ignoresExif && picture.isStill && layout.turn != FrameTurn()) {
        picture.hasIgnoredTurn = true;
        layout.turn = {};
        if (picture.basis.evidence == kShapeEvidence) {
            guessByShape(picture, std::nullopt);
        }
    }
    if (choice.pose == PoseUse::Off && picture.hasPoseTag) {
        picture.ignoresPoseTag = true;
        layout.pose = {};
    }
    if (choice.matrix && picture.matrix) {
        picture.overridesMatrix = choice.matrix != picture.matrix;
        picture.matrix = choice.matrix;
        picture.matrixBasis = {Basis::Kind::Chosen};
    }
    const bool takesProjection = choice.projection && (choice.projection != Projection::Mesh || layout.mesh);
    if (takesProjection && choice.projection != layout.projection) {
        // Two eyes that were guessed together with another projection say nothing of this one.
        if (picture.basis.evidence == kContentEvidence && layout.stereo != Stereo::TopBottom &&
            choice.projection == Projection::Equirectangular) {
            layout.stereo = guessStereo(picture.aspect);
        }
        const std::optional<Degrees> fieldOfLens =
            picture.secondFile.empty() ? std::nullopt : std::optional(layout.field);
        if (fieldOfLens) {
            leaveOutOtherLens(picture);
        }
        setProjection(picture, choice.projection.value());
        layout.field = layout.isFisheye() ? fieldOfLens.value_or(layout.field) : layout.field;
    }
    layout.stereo = choice.stereo.value_or(layout.stereo);
    layout.eye = choice.eye.value_or(layout.eye);
    layout.field = layout.isFisheye() ? choice.fisheyeField.value_or(layout.field) : layout.field;
    // The eyes do not tell the shape of a mesh that is lost.
    if (takesProjection || (choice.stereo && picture.basis.evidence != kLostMeshEvidence)) {
        picture.basis = {Basis::Kind::Chosen};
        picture.alternative.reset();
    }
    return picture;
}

} // namespace periphon
