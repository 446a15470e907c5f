#pragma once

#include "hrir/head_spectra.h"

namespace periphon {

enum class MagnitudeCost {
    Plain, ///< as published: the error in linear magnitude, each ear for itself
    Levels ///< nearer to the error in decibels, and that of the difference between the ears
};

/// Fits the ambiX channels to a measured head by magnitude least squares (Schoerkhuber, Zaunschirm and
/// Hoeldrich, 2018), both ears as measured.
BinRows fitMagLs(const MeasuredHead& head, int order, int bins, MagnitudeCost cost);

} // namespace periphon
