#pragma once

#include "hrir/head_spectra.h"

namespace periphon {

constexpr int kRingsMaxOrder = 3;

/// A cube; three rings of six and one overhead; or rings of six, eight and six.
std::vector<Direction> ringSpeakers(int order);
/// Decodes to those virtual speakers, and folds the head's responses for them into the ambiX channels.
BinRows fitRings(const MeasuredHead& head, int order, int bins);

} // namespace periphon
