#pragma once

#include "engine/dsp/audio_buffer.h"

#include <filesystem>

namespace periphon {

struct Impulses {
    AudioBuffer samples;
    int sampleRate = 0;
};

/// Judged by the file's extension.
bool isSoundFile(const std::filesystem::path& path);
/// All of a short sound file, as it is stored. Throws InputError, also if it is silent or has more than
/// `mostSamples` in all its channels.
Impulses readImpulses(const std::filesystem::path& path, int mostSamples);

} // namespace periphon
