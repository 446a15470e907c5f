#include "engine/probe/picture/projection_detection.h"

#include "engine/base/text.h"
#include "engine/probe/picture/picture_clues.h"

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

void takeAs(PictureInfo& picture, Projection projection, Stereo stereo,
            const char* evidence = kContentEvidence) {
    setProjection(picture, projection);
    picture.layout.stereo = stereo;
    picture.basis = {Basis::Kind::Guessed, evidence};
}

void guessDualFisheye(PictureInfo& picture, const PictureClues& clues) {
    takeAs(picture, Projection::DualFisheye, Stereo::Mono,
           clues.circles == 2 ? kContentEvidence : "its name");
    picture.layout.field = clues.fisheyeField.value_or(picture.layout.field);
    picture.looksLikeDualFisheye = clues.circles == 2;
    if (clues.circles == 2) {
        picture.layout.margins = clues.margins;
        picture.layout.pose = clues.margins.top < clues.margins.bottom ? picture.layout.pose : Pose();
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
    layout.margins = {};
    layout.field = projection == DualFisheye ? 195_deg : projection == Fisheye ? 180_deg : 0_deg;
    layout.stereo = projection == DualFisheye || projection == GoPro ? Stereo::Mono : layout.stereo;
    if (projection == Flat) {
        layout.pose = {{}, {}, layout.turn.clockwise()};
    } else if (projection == DualFisheye && isNear(picture.aspect, 16.0 / 9)) {
        // A Theta S leaves the bottom ninth black, and its circles' tops point outwards.
        layout.margins = {.bottom = 1.0 / 9};
        layout.pose = {.roll = -90_deg};
    }
}

void guessByShape(PictureInfo& picture, std::optional<Stereo> taggedStereo) {
    picture.layout.stereo = taggedStereo.value_or(guessStereo(asSeen(picture.aspect, picture)));
    takeAs(picture, guessProjection(picture), picture.layout.stereo, kShapeEvidence);
}

void guessByContent(PictureInfo& picture) {
    using enum Projection;
    if (picture.basis.evidence != kShapeEvidence) {
        return;
    }
    const std::string ending = tags::extensionOf(picture.path);
    const bool isFromInsta360 = ending == ".insv" || ending == ".insp";
    if (picture.secondTrackNumber > 0 && ending == ".360" && std::abs(picture.aspect - 3.07) < 0.1) {
        stackTracks(picture, PictureInfo::Stacking::TopBottom);
        takeAs(picture, GoPro, Stereo::Mono, "its name and shape");
        return;
    }
    const bool isSquare = isNear(picture.aspect, 1);
    if (isSquare && picture.secondTrackNumber > 0) {
        PictureInfo both = picture;
        stackTracks(both, PictureInfo::Stacking::SideBySide);
        if (const PictureClues clues = cluesIn(both); clues.circles == 2 || isFromInsta360) {
            picture = both;
            clues.halvesAreAlike ? takeAs(picture, Fisheye, Stereo::LeftRight)
                                 : guessDualFisheye(picture, clues);
        }
        return;
    }
    const bool isTwoToOne = isNear(picture.aspect, 2);
    if ((!isSquare && !isTwoToOne && !isNear(picture.aspect, 16.0 / 9)) || picture.layout.turn.transposes) {
        return;
    }
    const PictureClues clues = cluesIn(picture);
    if (isSquare) {
        if (clues.circles == 1 || isFromInsta360) {
            takeAs(picture, Fisheye, Stereo::Mono, clues.circles == 1 ? kContentEvidence : "its name");
            picture.layout.field = isFromInsta360 ? 195_deg : picture.layout.field;
        }
    } else if (clues.circles == 2 && clues.halvesAreAlike) {
        takeAs(picture, Fisheye, Stereo::LeftRight);
        picture.layout.margins = clues.margins;
    } else if (clues.circles == 2 || isFromInsta360) {
        guessDualFisheye(picture, clues);
    } else if (clues.hasCubeSeams && (clues.halvesAreAlike || picture.layout.stereo == Stereo::LeftRight)) {
        takeAs(picture, EquiAngular, Stereo::LeftRight);
    } else if (clues.halvesAreAlike && isTwoToOne && picture.layout.projection == Equirectangular) {
        takeAs(picture, Half, Stereo::LeftRight);
    }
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
    const bool takesProjection = choice.projection && (choice.projection != Projection::Mesh || layout.mesh);
    if (takesProjection && choice.projection != layout.projection) {
        // Two eyes that were guessed together with another projection say nothing of this one.
        if (picture.basis.evidence == kContentEvidence && choice.projection == Projection::Equirectangular) {
            layout.stereo = guessStereo(picture.aspect);
        }
        setProjection(picture, choice.projection.value());
    }
    layout.stereo = choice.stereo.value_or(layout.stereo);
    layout.eye = choice.eye.value_or(layout.eye);
    layout.field = layout.isFisheye() ? choice.fisheyeField.value_or(layout.field) : layout.field;
    // The eyes do not tell the shape of a mesh that is lost.
    if (takesProjection || (choice.stereo && picture.basis.evidence != kLostMeshEvidence)) {
        picture.basis = {Basis::Kind::Chosen};
    }
    return picture;
}

} // namespace periphon
