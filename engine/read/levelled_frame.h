#pragma once

#include "engine/formats/picture_layout.h"
#include "engine/read/container.h"

namespace periphon {

/// Redraws an upright equirectangular frame as a whole sphere for each eye, with the layout's pose applied.
/// What the frame does not cover is black. Both frames are YUV 4:2:0 in the usual range, of even sizes.
FrameHandle levelledFrame(const AVFrame& tilted, const PictureLayout& layout, int width, int height);

} // namespace periphon
