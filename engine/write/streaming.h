#pragma once

#include "engine/base/progress.h"
#include "engine/measure/loudness_weighting.h"
#include "engine/write/wav_writer.h"

namespace periphon {

struct WavOutput {
    PendingFile* file = nullptr;
    WavWriter::Format format; ///< its channels, its rate and its unit are filled in
    LoudnessWeighting weighting;
};

/// Writes all of `source`, whose channels go to the files one after another. Each file states its own
/// loudness, and is left for the caller to commit. Returns false if it was cancelled.
bool streamToFiles(FieldSource& source, const std::vector<WavOutput>& outputs,
                   const ProgressCallback& progress);

} // namespace periphon
