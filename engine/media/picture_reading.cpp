#include "engine/media/picture_reading.h"

#include "engine/media/describe.h"

namespace periphon {
namespace {

bool isNear(double value, double nominal) {
    return std::abs(value / nominal - 1) < 0.03;
}

Stereo guessStereo(double aspect) {
    if (isNear(aspect, 4)) {
        return Stereo::LeftRight;
    }
    return isNear(aspect, 1) ? Stereo::TopBottom : Stereo::Mono;
}

Projection guessProjection(const PictureInfo& picture) {
    const Stereo stereo = picture.layout.stereo;
    const double eyeOverFrame = stereo == Stereo::TopBottom ? 2 : stereo == Stereo::LeftRight ? 0.5 : 1;
    const double eye = picture.aspect * eyeOverFrame;
    // Scaling a film often leaves it with a pixel shape that nobody meant.
    if (isNear(eye, 2) || isNear(eyeOverFrame * picture.width / picture.height, 2)) {
        return Projection::Equirectangular;
    }
    if (isNear(eye, 1) && stereo != Stereo::Mono) {
        return Projection::Half;
    }
    // Most photographs are 3:2; few films are, but for cubemaps.
    return isNear(eye, 1.5) && !picture.isStill ? Projection::EquiAngular : Projection::Flat;
}

bool isHalf(const Crop& crop) {
    return isNear(crop.left, 0.25) && isNear(crop.right, 0.25) && crop.height() > 0.97;
}

} // namespace

void readLayout(const tags::TrackTags& tags, PictureInfo& picture, std::vector<Warning>& warnings) {
    const tags::PictureTags& newer = tags.version2;
    const tags::PictureTags& found = newer.projection || newer.isMesh ? newer : tags.version1;
    const std::optional<Stereo> stereo = newer.stereo ? newer.stereo : tags.version1.stereo;
    PictureLayout& layout = picture.layout;
    layout = {.stereo = stereo.value_or(Stereo::Mono),
              .rightEyeFirst = newer.rightEyeFirst,
              .crop = found.crop,
              .cubePadding = found.cubePadding,
              .pose = found.pose};
    picture.initialView = tags.version1.initialView;
    if (found.projection) {
        layout.projection = isHalf(found.crop) ? Projection::Half : *found.projection;
        picture.basis = {Basis::Kind::Tagged, found.source};
        return;
    }
    picture.basis = {Basis::Kind::Guessed, "its shape"};
    if (found.isMesh) {
        // VR180 cameras write meshes, and so does YouTube for its cubemaps.
        layout.projection = layout.stereo == Stereo::Mono ? Projection::EquiAngular : Projection::Half;
        warnings.push_back(
            {"unplayable-picture",
             "The picture has a mesh projection, which cannot be followed. It is shown as " +
                 describe(layout) +
                 ", which may bend it. Export it as equirectangular, or choose another projection."});
    } else {
        layout.stereo = stereo.value_or(guessStereo(picture.aspect));
        layout.projection = guessProjection(picture);
    }
    layout.crop = layout.projection == Projection::Half ? Crop::half() : Crop();
}

PictureInfo withChoice(PictureInfo picture, const PictureChoice& choice) {
    PictureLayout& layout = picture.layout;
    if (choice.projection && choice.projection != layout.projection) {
        layout.projection = *choice.projection;
        layout.crop = layout.projection == Projection::Half ? Crop::half() : Crop();
        layout.cubePadding = 0;
    }
    layout.stereo = choice.stereo.value_or(layout.stereo);
    layout.eye = choice.eye.value_or(Eye::Left);
    if (choice.projection || choice.stereo) {
        picture.basis = {Basis::Kind::Chosen};
    }
    return picture;
}

} // namespace periphon
