#include "engine/write/spatial_tagging.h"

#include "engine/base/bytes.h"
#include "engine/formats/mesh_lookup.h"
#include "engine/formats/projection_data.h"
#include "engine/formats/xml_tags.h"
#include "engine/write/mp4_index.h"

#include <numeric>

namespace periphon {
namespace {

using namespace std::string_literals;

using tags::bigEndian;

std::string version2(const PictureLayout& layout) {
    const bool isMesh = layout.projection == Projection::Mesh && layout.mesh;
    const int mode = layout.stereo != Stereo::LeftRight    ? static_cast<int>(layout.stereo)
                     : isMesh && layout.mesh->partsTheEyes ? 3
                     : layout.rightEyeFirst                ? 4
                                                           : 2;
    std::string pose;
    for (const Degrees angle : {layout.pose.yaw, layout.pose.pitch, layout.pose.roll}) {
        pose += bigEndian(std::llround(angle.wrapped().value() * 0x1p16));
    }
    std::string edges;
    for (const double share : {layout.crop.top, layout.crop.bottom, layout.crop.left, layout.crop.right}) {
        edges += bigEndian(std::llround(share * 0x1p32));
    }
    const std::string projection = isMesh ? boxOf("mshp", layout.mesh->stored)
                                   : layout.projection == Projection::Cubemap
                                       ? fullBoxOf("cbmp", bigEndian(0) + bigEndian(layout.cubePadding))
                                       : fullBoxOf("equi", edges);
    return fullBoxOf("st3d", bigEndian(mode, 1)) +
           boxOf("sv3d",
                 fullBoxOf("svhd", "Periphon\0"s) + boxOf("proj", fullBoxOf("prhd", pose) + projection));
}

/// For the track's header. Its last row moves the turned picture back to the origin.
std::string matrixOfTurn(const PictureInfo& picture) {
    const FrameTurn& turn = picture.layout.turn;
    const int x = turn.mirrorsAcross ? -0x10000 : 0x10000;
    const int y = turn.mirrorsDown ? -0x10000 : 0x10000;
    const std::int64_t backAcross = turn.mirrorsAcross ? std::int64_t{picture.width} << 16 : 0;
    const std::int64_t backDown = turn.mirrorsDown ? std::int64_t{picture.height} << 16 : 0;
    using Matrix = std::array<std::int64_t, 9>;
    std::string matrix;
    for (const std::int64_t entry : turn.transposes
                                        ? Matrix{0, x, 0, y, 0, 0, backDown, backAcross, 1 << 30}
                                        : Matrix{x, 0, 0, 0, y, 0, backAcross, backDown, 1 << 30}) {
        matrix += bigEndian(entry);
    }
    return matrix;
}

} // namespace

// Sizes are those of one eye.
std::string sphericalXmlOf(const PictureInfo& picture) {
    const PictureLayout& layout = picture.layout;
    if (layout.projection == Projection::Cubemap || layout.projection == Projection::Mesh) {
        return {};
    }
    std::vector<std::pair<std::string, std::string>> elements{{"Spherical", "true"},
                                                              {"Stitched", "true"},
                                                              {"StitchingSoftware", "Periphon"},
                                                              {"ProjectionType", "equirectangular"}};
    const auto addNumber = [&](const char* name, double number) {
        elements.emplace_back(name, std::to_string(std::lround(number)));
    };
    elements.emplace_back("StereoMode", keyOf(layout.stereo));
    if (picture.initialView != Pose()) {
        addNumber("InitialViewHeadingDegrees", std::fmod(720 - picture.initialView.yaw.value(), 360));
        addNumber("InitialViewPitchDegrees", picture.initialView.pitch.value());
        addNumber("InitialViewRollDegrees", picture.initialView.roll.value());
    }
    if (layout.crop != Crop()) {
        const double width = picture.width / (layout.stereo == Stereo::LeftRight ? 2.0 : 1.0);
        const double height = picture.height / (layout.stereo == Stereo::TopBottom ? 2.0 : 1.0);
        addNumber("CroppedAreaImageWidthPixels", width);
        addNumber("CroppedAreaImageHeightPixels", height);
        addNumber("FullPanoWidthPixels", width / layout.crop.width());
        addNumber("FullPanoHeightPixels", height / layout.crop.height());
        addNumber("CroppedAreaLeftPixels", layout.crop.left * width / layout.crop.width());
        addNumber("CroppedAreaTopPixels", layout.crop.top * height / layout.crop.height());
    }
    return tags::sphericalXmlOf(elements);
}

std::string spatialAudioBox(const tags::Sa3d& sound) {
    const auto channels = std::ssize(sound.channelMap);
    const std::int64_t order = std::llround(std::sqrt(channels - (sound.headLocked ? 2 : 0))) - 1;
    std::string payload =
        bigEndian(sound.headLocked ? 0x80 : 0, 2) + bigEndian(order) + bigEndian(0, 2) + bigEndian(channels);
    for (const int channel : sound.channelMap) {
        payload += bigEndian(channel);
    }
    return boxOf("SA3D", payload);
}

void addSpatialTags(PendingFile& file, const PictureInfo& picture, std::optional<FieldShape> sound) {
    Mp4Index index(file);
    index.setMatrixOfFirstTrack(matrixOfTurn(picture));
    if (picture.layout.projection != Projection::Flat) {
        index.addInside(0, Mp4Index::kSampleEntry, version2(picture.layout), tags::kVideoEntryBody);
        if (const std::string xml = sphericalXmlOf(picture); !xml.empty()) {
            index.addInside(0, {"moov", "trak"}, boxOf("uuid", std::string(tags::kSphericalUuid) + xml));
        }
    }
    if (sound) {
        tags::Sa3d sa3d{sound->headLocked, std::vector<int>(sound->channels())};
        std::iota(sa3d.channelMap.begin(), sa3d.channelMap.end(), 0);
        index.addInside(1, Mp4Index::kSampleEntry, spatialAudioBox(sa3d));
    }
    index.save();
}

} // namespace periphon
