#pragma once

#include "engine/formats/iamf/mix_plan.h"
#include "engine/formats/iamf/sequence.h"
#include "engine/platform/file_stamp.h"

#include <memory>

namespace periphon {

/// One mix presentation of an IAMF sequence, as a track of its file.
struct IamfTrack {
    std::shared_ptr<const iamf::Sequence> sequence;
    std::size_t mixIndex = 0;
    iamf::Rendering rendering = iamf::Rendering::Spatial;
    // In samples of the sequence, before it is trimmed.
    std::int64_t start = 0;
    std::int64_t end = 0;
    std::int64_t delay = 0; ///< frames of silence before it, on the film's timeline
    FileStamp stamp;        ///< of the file, as it was indexed

    const iamf::Mix& mix() const { return sequence->descriptors.mixes.at(mixIndex); }
};

/// How it is named in a `Basis`.
constexpr const char* kIamfEvidence = "its IAMF mix presentation";

} // namespace periphon
