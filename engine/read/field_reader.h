#pragma once

#include "engine/formats/info/media_info.h"

#include <memory>

namespace periphon {

/// Streams a file's sound as ambiX and head-locked channels. Throws InputError.
std::unique_ptr<FieldSource> openField(const SoundInfo& sound);

} // namespace periphon
