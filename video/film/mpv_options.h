// What libmpv is told before it starts, and what it tells of a frame's colours.
#pragma once

#include "engine/formats/info/media_info.h"
#include "video/picture/conversion.h"
#include "video/picture/planar_frame.h"

struct mpv_node;

namespace periphon {

using MpvOptions = std::vector<std::pair<const char*, std::string>>;

MpvOptions mpvOptionsFor(const PictureInfo& picture, Conversion conversion, bool leavesHdrAsCoded);

/// From the property `video-params`, or its like: a frame with all but its planes.
PlanarFrame frameFormatOf(const mpv_node& parameters);

} // namespace periphon
