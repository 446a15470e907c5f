// Apart from the readers of EQ files, because the binaural decoder must link without them.
#include "engine/decode/headphone_eq.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace periphon {

// The cookbook's bandwidth, which makes up for the warping of the bilinear transform.
double HeadphoneEq::Band::qAt(int sampleRate) const {
    const double angle = 2 * std::numbers::pi * std::min(hertz / sampleRate, 0.45);
    return octaves > 0 ? 0.5 / std::sinh(octaves * std::numbers::ln2 / 2 * angle / std::sin(angle)) : q;
}

} // namespace periphon
