#pragma once

#include "engine/dsp/audio_buffer.h"

struct AVFrame;

namespace periphon {

/// Copies a decoded frame, in any of FFmpeg's sample formats, channel for channel. (libswresample would
/// stop at 64 channels, and remixes by speaker label.) Returns false if a sample was not a number or
/// beyond any real level; those become zero.
bool toPlanarFloat(const AVFrame& frame, AudioView out);
/// Does the same to samples that are already in place.
bool silenceInvalidSamples(AudioView sound);

} // namespace periphon
