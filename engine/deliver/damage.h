// Damage in what is to be delivered. Each function throws a Refusal that gives the time of the damage.
#pragma once

#include "engine/base/progress.h"
#include "engine/formats/info/media_info.h"
#include "engine/sphere/field_source.h"
#include "engine/write/refusal.h"

namespace periphon {

Refusal damagedPicture(const PictureInfo& picture, double seconds);

/// Examines the packets that a stretch needs, and decodes none. Returns false if it was cancelled.
bool requireWholePackets(const PictureInfo& picture, const ProgressCallback& progress, double from = 0,
                         double to = INFINITY);
/// The same for the whole picture, which is also decoded if its packets show too little.
bool requireWholePicture(const PictureInfo& picture, const ProgressCallback& progress);

/// Of a sound that has been read up to this time.
void requireWholeSound(const FieldSource& sound, double seconds);

/// Runs one of the examinations above. If damage is allowed, its refusal becomes a warning.
bool examineForDamage(const std::function<bool()>& examine, bool allowsDamage,
                      std::vector<Warning>& warnings);

} // namespace periphon
