#include "engine/media/tags/projection_data.h"

#include "engine/media/tags/bytes.h"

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

} // namespace periphon::tags
