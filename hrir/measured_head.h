#pragma once

#include "engine/base/trouble.h"
#include "engine/dsp/audio_buffer.h"
#include "engine/sphere/direction.h"

#include <array>
#include <filesystem>

namespace periphon {

/// Head-related impulse responses, as they were measured.
struct MeasuredHead {
    int sampleRate = 0;
    std::vector<Vector3> directions;
    std::array<AudioBuffer, 2> ears;           ///< left, right; a channel for each direction
    std::array<std::vector<double>, 2> delays; ///< samples by which each response is later than it is stored
    std::vector<Warning> warnings;
};

/// Reads responses or spectra. Of those at several distances, the farthest are taken. Throws InputError.
MeasuredHead readSofa(const std::filesystem::path& path);

} // namespace periphon
