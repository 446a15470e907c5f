#pragma once

#include "engine/base/progress.h"
#include "engine/sphere/field_source.h"
#include "engine/write/wav_writer.h"

namespace periphon {

/// Passes all of `source` through `process` into `writer`, and finishes the file. Returns false if it was
/// cancelled first.
bool streamToFile(FieldSource& source, const std::function<void(ConstAudioView, AudioView)>& process,
                  WavWriter& writer, const ProgressCallback& progress);

} // namespace periphon
