#include "engine/probe/picture/picture_warnings.h"

#include "engine/base/text.h"
#include "engine/formats/info/describe.h"
#include "engine/probe/picture/projection_detection.h"

namespace periphon {
namespace {

bool dependsOnChoice(const std::string& code) {
    return code == "unstitched" || code == "unknown-lens" || code == "guessed-picture" || code == "no-mesh" ||
           code == "orientation-ignored";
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
    // Where the content has overruled the shape, the offer is what the shape says.
    const bool isWide = std::abs(picture.aspect - 16.0 / 9) < 0.1;
    const std::optional<Offer> byShape =
        picture.basis.evidence != kContentEvidence
            ? std::nullopt
            : std::optional(
                  Offer{.label = isWide ? "Show it as a flat screen" : "Show it as plain 360°",
                        .picture = PictureChoice{isWide ? Projection::Flat : Projection::Equirectangular,
                                                 Stereo::Mono}});
    if (const std::optional<RawPicture> raw = asRawPicture(layout.projection)) {
        const bool isOneLens = layout.projection == Projection::Fisheye;
        info.warn({isOneLens ? "unknown-lens" : "unstitched",
                   raw->fault +
                       (isOneLens ? " Lines may bend. " : " This is a rough preview, with a seam. ") +
                       raw->remedy},
                  byShape);
    } else if (byShape) {
        info.warn({"guessed-picture", "The picture has no tags that say how it lies. It is shown as " +
                                          describe(layout) + ", because its halves look like two eyes."},
                  byShape);
    } else if (tags::extensionOf(picture.path) == ".360" && picture.secondTrackNumber > 0 &&
               !choice.projection) {
        info.warn({"unplayable-picture",
                   "This .360 file is of a shape that is not known, so half of it is shown flat. "
                   "Export the film as equirectangular from GoPro Player."});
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
