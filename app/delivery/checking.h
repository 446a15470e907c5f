// The check of a programme, the same for the window and for the command.
#pragma once

#include "app/programme/programme.h"
#include "engine/deliver/delivery_check.h"
#include "engine/deliver/export_plan.h"

namespace periphon {

// Both throw InputError, and return nothing if they were cancelled.

/// For a project that has yet to be exported, leaves out the findings that the export will fix.
std::optional<Findings> checkProgramme(const Programme& programme, const Delivery& delivery,
                                       const ProgressCallback& progress);

/// Checks the sound that an export with these options would hold. With no picture,
/// it checks the mix as it would be converted.
std::optional<Findings> checkExport(const Programme& programme, const ExportOptions& options,
                                    double targetLoudness, const ProgressCallback& progress);

} // namespace periphon
