// The parts of Google's Spherical Video V2 that MP4 and Matroska share, and Apple's counterpart.
#pragma once

#include "engine/formats/file_tags.h"

#include <string_view>

namespace periphon::tags {

/// The bytes of an MP4 picture's sample entry before its boxes.
constexpr std::uint64_t kVideoEntryBody = 78;

/// Starts the uuid box that holds the XML of version 1.
constexpr std::string_view kSphericalUuid =
    "\xFF\xCC\x82\x63\xF8\x55\x4A\x93\x88\x14\x58\x7A\x02\x52\x1F\xDD";

/// Each takes a box's payload, and returns false if it is damaged or of an unknown kind.
bool readEquirectangular(std::string_view payload, PictureTags& picture);
bool readCubemap(std::string_view payload, PictureTags& picture);
/// From degrees as they are stored.
bool readPose(double yaw, double pitch, double roll, PictureTags& picture);

/// The payloads of the boxes in and beside `vexu`; empty for those that are absent.
struct VexuBoxes {
    std::string prji;
    std::string stri;
    std::string hero;
    std::string pkin;
    std::string hfov;
};
bool readVexu(const VexuBoxes& boxes, PictureTags& picture);

} // namespace periphon::tags
