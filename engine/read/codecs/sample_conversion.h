#pragma once

#include "engine/dsp/audio_buffer.h"

struct AVFrame;

#include <cstdint>

namespace periphon {

/// Copies a decoded frame, in any of FFmpeg's sample formats, channel for channel. (libswresample would
/// stop at 64 channels, and remixes by speaker label.) Returns false if a sample was not a number or
/// beyond any real level; those become zero.
bool toPlanarFloat(const AVFrame& frame, AudioView out);
/// The same for libwavpack's 32-bit words, which hold either floats or integers.
bool toPlanarFloat(const std::int32_t* interleaved, bool isFloat, float integerScale, AudioView out);

} // namespace periphon
