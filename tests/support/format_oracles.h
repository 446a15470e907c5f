// One source in each channel format, from the published formulas in azimuth and elevation.
#pragma once

#include "tests/support/oracles.h"

#include <string>

namespace periphon::test {

using Gains = std::vector<double>;

Gains ambixGains(const Direction& direction, int order);
Gains n3dGains(const Direction& direction, int order);
Gains fumaGains(const Direction& direction, const std::string& letters);
Gains tbeGains(const Direction& direction);
Gains legacyTbeGains(const Direction& direction);
/// Four cardioids: front left up, front right down, back left down, back right up.
Gains capsuleGains(const Direction& direction);

/// Three noises from three directions, none on an axis, each with these gains.
AudioBuffer scene(const std::function<Gains(const Direction&)>& gainsOf, int frames = 6000);
AudioBuffer ambixScene(int order, int frames = 6000);
AudioBuffer fumaScene(const std::string& letters, int frames = 6000);

/// The channels of one, then of the other.
AudioBuffer stacked(ConstAudioView first, ConstAudioView second);
AudioBuffer summed(AudioBuffer first, const AudioBuffer& second);
AudioBuffer picked(ConstAudioView sound, const std::vector<int>& channels);
/// A copy in which these channels are silent.
AudioBuffer without(AudioBuffer sound, const std::vector<int>& channels);

} // namespace periphon::test
