#include "engine/formats/projection_data.h"

#include "engine/base/bytes.h"

namespace periphon::tags {

bool readEquirectangular(std::string_view payload, PictureTags& picture) {
    Cursor cursor(payload);
    cursor.take(4);
    Crop crop;
    for (double* edge : {&crop.top, &crop.bottom, &crop.left, &crop.right}) {
        *edge = cursor.u32() * 0x1p-32;
    }
    // Matroska may leave the payload out, which means zeros.
    if ((cursor.overran() && !payload.empty()) || !crop.isSound()) {
        return false;
    }
    picture.projection = Projection::Equirectangular;
    picture.crop = crop;
    return true;
}

bool readCubemap(std::string_view payload, PictureTags& picture) {
    constexpr std::uint32_t kWidestPadding = 1024;
    Cursor cursor(payload);
    cursor.take(4);
    const std::uint32_t layout = cursor.u32();
    const std::uint32_t padding = cursor.u32();
    if (cursor.overran() || layout != 0 || padding > kWidestPadding) {
        return false;
    }
    picture.projection = Projection::Cubemap;
    picture.cubePadding = static_cast<int>(padding);
    return true;
}

bool readPose(double yaw, double pitch, double roll, PictureTags& picture) {
    if (!(std::abs(yaw) <= 360 && std::abs(pitch) <= 360 && std::abs(roll) <= 360)) {
        return false;
    }
    picture.pose = {Degrees(yaw), Degrees(pitch), Degrees(roll)};
    return true;
}

bool readVexu(const VexuBoxes& boxes, PictureTags& picture) {
    const auto afterFlags = [](const std::string& payload) {
        return payload.substr(std::min<std::size_t>(4, payload.size()), 4);
    };
    using enum Projection;
    const std::map<std::string, Projection> projections{
        {"rect", Flat}, {"equi", Equirectangular}, {"hequ", Half}, {"fish", Fisheye}, {"prim", Fisheye}};
    // With no packing, a second eye is a second layer of MV-HEVC, and the frame holds one.
    const std::map<std::string, Stereo> packings{{"", Stereo::Mono},
                                                 {std::string(4, 0), Stereo::Mono},
                                                 {"side", Stereo::LeftRight},
                                                 {"over", Stereo::TopBottom}};
    const auto projection = projections.find(afterFlags(boxes.prji));
    const auto packing = packings.find(afterFlags(boxes.pkin));
    if ((projection == projections.end() && !boxes.prji.empty()) || packing == packings.end()) {
        return false;
    }
    constexpr int kBothEyes = 3;
    constexpr int kReversed = 8;
    const std::uint64_t views = Cursor(afterFlags(boxes.stri)).number(1);
    picture.source = kAppleEvidence;
    picture.projection = projection != projections.end() ? std::optional(projection->second) : std::nullopt;
    picture.crop = picture.projection == Half ? Crop::half() : Crop();
    picture.stereo = packing->second;
    picture.rightEyeFirst = picture.stereo != Stereo::Mono && (views & kReversed) != 0;
    picture.hasEyeInALayer = picture.stereo == Stereo::Mono && (views & kBothEyes) == kBothEyes;
    picture.heroEye =
        Cursor(afterFlags(boxes.hero)).number(1) == 2 ? std::optional(Eye::Right) : std::nullopt;
    picture.field = Degrees(std::min(Cursor(boxes.hfov).u32() / 1000.0, 360.0));
    return true;
}

} // namespace periphon::tags
