#include "engine/probe/picture/picture_warnings.h"

#include "engine/base/text.h"
#include "engine/formats/info/describe.h"
#include "engine/probe/picture/projection_detection.h"

namespace periphon {
namespace {

bool dependsOnChoice(const std::string& code) {
    return code == "unstitched" || code == "unknown-lens" || code == "guessed-picture" || code == "no-mesh" ||
           code == "doubtful-picture" || code == "orientation-ignored";
}

std::string reasonOfGuess(const PictureInfo& picture) {
    if (picture.basis.evidence == kNameEvidence) {
        return "its name says so";
    }
    return picture.layout.stereo != Stereo::Mono                      ? "its halves look like two eyes"
           : picture.layout.projection == Projection::Equirectangular ? "its left and right edges meet"
                                                                      : "its faces meet at their edges";
}

/// Where the name or the content has overruled the shape, the offer is what the shape says.
std::optional<Offer> offerByShape(const PictureInfo& picture, const PictureChoice& choice) {
    const PictureLayout& layout = picture.layout;
    const bool isOverruled = picture.basis.evidence == kContentEvidence ||
                             (picture.basis.evidence == kNameEvidence && !layout.isFisheye());
    if (!isOverruled || (layout.projection == Projection::Flat && layout.stereo == Stereo::Mono)) {
        return std::nullopt;
    }
    const bool isSphere = hasShapeOfSphere(picture) &&
                          (layout.projection != Projection::Equirectangular || layout.stereo != Stereo::Mono);
    return Offer{
        .label = isSphere ? "Show it as plain 360°" : "Show it as a flat screen",
        .picture =
            PictureChoice{isSphere ? Projection::Equirectangular : Projection::Flat, Stereo::Mono}.over(
                choice)};
}

} // namespace

std::optional<RawPicture> asRawPicture(Projection projection) {
    switch (projection) {
    case Projection::DualFisheye:
        return {{"The picture is unstitched: two fisheye circles, straight from the camera.",
                 "Stitch it with the camera's own software, and export it as equirectangular."}};
    case Projection::GoPro:
        return {{"The picture is unstitched: GoPro's two strips, straight from the camera.",
                 "Export it as equirectangular from GoPro Player."}};
    case Projection::Fisheye:
        return {{"The picture is a fisheye circle, and the shape of its lens is not known.",
                 "Convert it to equirectangular with the camera's own software."}};
    default:
        return std::nullopt;
    }
}

bool concernsPicture(const Warning& warning) {
    return dependsOnChoice(warning.code) || warning.code == "unplayable-picture";
}

void addPictureWarnings(const PictureInfo& picture, const PictureChoice& choice, MediaInfo& info) {
    std::erase_if(info.warnings, [](const Warning& warning) { return dependsOnChoice(warning.code); });
    std::erase_if(info.offers, [](const auto& offer) { return dependsOnChoice(offer.first); });
    const PictureLayout& layout = picture.layout;
    const std::optional<Offer> byShape = offerByShape(picture, choice);
    if (const std::optional<RawPicture> raw = asRawPicture(layout.projection)) {
        const bool isOneLens = layout.projection == Projection::Fisheye;
        info.warn({isOneLens ? "unknown-lens" : "unstitched",
                   raw->fault +
                       (isOneLens ? " Lines may bend. " : " This is a rough preview, with a seam. ") +
                       raw->remedy},
                  byShape);
    } else if (byShape) {
        info.warn({"guessed-picture", "The picture has no tags that say how it lies. It is shown as " +
                                          describe(layout) + ", because " + reasonOfGuess(picture) + "."},
                  byShape);
    } else if (tags::extensionOf(picture.path) == ".360" && picture.secondTrackNumber > 0 &&
               !choice.projection) {
        info.warn({"unplayable-picture",
                   "This .360 file is of a shape that is not known, so half of it is shown flat. "
                   "Export the film as equirectangular from GoPro Player."});
    }
    if (const std::optional<PictureChoice>& other = picture.alternative) {
        const std::string name = describe(PictureLayout{other->projection.value(), other->stereo.value()});
        info.warn({"doubtful-picture", "The picture is shown as " + describe(layout) + ", but its " +
                                           (picture.isAlternativeNamed ? "name" : "content") + " suggests " +
                                           name + "."},
                  Offer{.label = "Show it so", .picture = other->over(choice)});
    }
    if (picture.hasIgnoredTurn) {
        PictureChoice upright = choice;
        upright.ignoresExif = false;
        info.warn({"orientation-ignored", "The photograph says that it is stored turned or mirrored. It is "
                                          "shown as it was in this project."},
                  Offer{.label = "Set it upright", .picture = upright});
    }
    if (choice.projection == Projection::Mesh && !layout.mesh) {
        info.warn(
            {"no-mesh", "The picture has no mesh to follow, so it is shown as " + describe(layout) + "."});
    }
}

} // namespace periphon
