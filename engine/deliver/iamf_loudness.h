// IAMF states the loudness of a mix as it sounds on two speakers, and players set their level by that.
#pragma once

#include "engine/base/progress.h"
#include "engine/formats/info/iamf_track.h"
#include "engine/formats/info/media_info.h"
#include "engine/sphere/field_source.h"

namespace periphon {

/// Decodes all of an IAMF track, with its gains, and measures it by ITU-R BS.1770. Silence is at -70 LUFS,
/// the measure's gate. Nothing if it was cancelled. Throws InputError.
std::optional<iamf::StatedLoudness> measureInStereo(const TrackInfo& track, const ProgressCallback& progress);

} // namespace periphon
