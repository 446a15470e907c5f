#pragma once

#include "engine/decode/ambinaural.h"
#include "hrir/measured_head.h"

namespace periphon {

enum class HeadEq { None, Diffuse };

/// Fits an ambinaural to a measured head by magnitude least squares (Schoerkhuber, Zaunschirm and
/// Hoeldrich, 2018), both ears as measured.
Ambinaural designMagLs(const MeasuredHead& head, int order, int sampleRate, HeadEq eq);

} // namespace periphon
