// What libmpv is told before it starts, and what it tells of a frame's colours.
#pragma once

#include "engine/formats/info/media_info.h"
#include "video/picture/conversion.h"
#include "video/picture/planar_frame.h"

struct mpv_node;

namespace periphon {

using MpvOptions = std::vector<std::pair<const char*, std::string>>;

MpvOptions mpvOptionsFor(const PictureInfo& picture, Conversion conversion);

/// A frame with no planes, described by the property `video-params` or `video-out-params`.
PlanarFrame frameFormatOf(const mpv_node& parameters);

} // namespace periphon
