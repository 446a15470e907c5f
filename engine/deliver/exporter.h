#pragma once

#include "engine/base/pending_file.h"
#include "engine/base/progress.h"
#include "engine/deliver/export_plan.h"
#include "engine/sphere/field_source.h"

namespace periphon {

/// Writes the plan's picture and `sound`, which has the plan's shape and rate, as one tagged file. The file
/// gets its name only after it has been read back and verified. Returns the warnings, or nothing if it was
/// cancelled. Throws InputError, or a Refusal for overs or damage.
std::optional<std::vector<Warning>> exportFilm(const ExportPlan& plan, FieldSource& sound,
                                               PendingFile& output, const ProgressCallback& progress);

} // namespace periphon
