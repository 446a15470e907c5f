// Damage in what is to be delivered. Each function throws a Refusal that gives the time of the damage.
#pragma once

#include "engine/base/progress.h"
#include "engine/formats/info/media_info.h"
#include "engine/sphere/field_source.h"
#include "engine/write/refusal.h"

namespace periphon {

Refusal damagedPicture(const PictureInfo& picture, double seconds);

/// Checks the packets of a time range without decoding them. Returns false if it was cancelled.
bool requireIntactPackets(const PictureInfo& picture, const ProgressCallback& progress, double from = 0,
                          double to = INFINITY);
/// Checks the whole picture, and decodes it too if its codec's packets cannot be checked.
bool requireIntactPicture(const PictureInfo& picture, const ProgressCallback& progress);

/// Checks the warnings of a sound that has been read up to `seconds`.
void requireIntactSound(const FieldSource& sound, double seconds);

/// Runs one of the examinations above. If damage is allowed, its refusal becomes a warning.
bool examineForDamage(const std::function<bool()>& examine, bool allowsDamage,
                      std::vector<Warning>& warnings);

} // namespace periphon
