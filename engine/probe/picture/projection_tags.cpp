#include "engine/probe/picture/projection_tags.h"

#include "engine/formats/info/describe.h"
#include "engine/formats/mesh_lookup.h"
#include "engine/probe/picture/projection_detection.h"

namespace periphon {
namespace {

bool isHalf(const Crop& crop) {
    return isNear(crop.left, 0.25) && isNear(crop.right, 0.25) && crop.height() > 0.97;
}

std::shared_ptr<const ProjectionMesh> meshOf(const tags::PictureTags& tags) {
    ProjectionMesh mesh{tags.mesh, tags.meshPartsTheEyes};
    for (const tags::Mesh& eye : tags::readMeshes(tags.mesh)) {
        std::optional<MeshLookup> lookup = MeshLookup::of(eye);
        if (!lookup) {
            return nullptr;
        }
        mesh.eyes.push_back(std::move(*lookup));
    }
    return mesh.eyes.empty() ? nullptr : std::make_shared<const ProjectionMesh>(std::move(mesh));
}

} // namespace

void readLayout(const tags::TrackTags& tags, PictureInfo& picture, std::vector<Warning>& warnings) {
    const tags::PictureTags& newer = tags.version2;
    const tags::PictureTags& found = newer.projection || newer.isMesh ? newer
                                     : tags.version1.projection       ? tags.version1
                                                                      : tags.apple;
    const tags::PictureTags& eyes = newer.stereo ? newer : tags.version1.stereo ? tags.version1 : tags.apple;
    PictureLayout& layout = picture.layout;
    layout = {.stereo = eyes.stereo.value_or(Stereo::Mono),
              .rightEyeFirst = eyes.rightEyeFirst,
              .eye = eyes.heroEye.value_or(Eye::Left),
              .pose = found.pose,
              .turn = tags.exifTurn.value_or(layout.turn),
              .mesh = found.isMesh ? meshOf(found) : nullptr};
    picture.initialView = tags.version1.initialView;
    picture.hasTwoEyesByTag = layout.stereo != Stereo::Mono;
    picture.hasPoseTag = found.pose != Pose();
    picture.hasEyeInALayer = eyes.hasEyeInALayer;
    if (found.projection || layout.mesh) {
        setProjection(picture,
                      isHalf(found.crop) ? Projection::Half : found.projection.value_or(Projection::Mesh));
        layout.crop = found.crop;
        layout.cubePadding = found.cubePadding;
        if (layout.projection == Projection::Flat && found.field < 170_deg) {
            layout.field = found.field;
        } else if (layout.isFisheye() && kNarrowestFisheye < found.field) {
            layout.field = std::min(found.field, kWidestFisheye);
        }
        picture.basis = {Basis::Kind::Tagged, layout.mesh ? "its mesh" : found.source};
        return;
    }
    if (found.isMesh) {
        // VR180 cameras write meshes, and so does YouTube for its cubemaps.
        setProjection(picture, layout.stereo == Stereo::Mono ? Projection::EquiAngular : Projection::Half);
        picture.basis = {Basis::Kind::Guessed, kLostMeshEvidence};
        warnings.push_back(
            {"unplayable-picture",
             "The picture has a mesh projection that is damaged or too large to follow. It is shown as " +
                 describe(layout) +
                 ", which may bend it. Export it as equirectangular, or choose another projection."});
        return;
    }
    guessByShape(picture, eyes.stereo);
}

} // namespace periphon
