#pragma once

#include "engine/formats/info/media_info.h"

namespace periphon {

/// Throws InputError if there is nothing to play. Sound that cannot be played beside a picture that can
/// is only a warning. The picture is as the file has it; `withChoice` applies the request's choice.
MediaInfo probe(const MediaRequest& request);

} // namespace periphon
