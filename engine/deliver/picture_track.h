#pragma once

#include "engine/deliver/export_plan.h"
#include "engine/write/muxer.h"

namespace periphon {

/// Plans to put into the pixels what players would get wrong: a photograph's pose, black bars round a sphere,
/// and a chosen colour matrix. The plan's picture then describes the result.
void planRedrawing(ExportPlan& plan);

/// Copies or encodes a film, or holds a still for the plan's duration. The plan outlives it. Throws
/// InputError.
std::unique_ptr<TrackWriter> makePictureTrack(Muxer& muxer, const ExportPlan& plan);

/// For frames from a `FrameScaler` of YUV 4:2:0. It is not yet open.
CoderHandle makeH264Encoder(int width, int height, AVRational frameRate);

} // namespace periphon
