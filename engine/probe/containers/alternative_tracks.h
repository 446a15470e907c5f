#pragma once

#include "engine/read/container.h"

namespace periphon {

/// Whether a mono or stereo track is a version of its own, and so no head-locked part of the field: a
/// commentary, a dub or a description, or in another language than every wider track.
bool isOtherVersion(const Container& container, const AVStream& stream);

} // namespace periphon
