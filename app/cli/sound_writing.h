// What the commands that write a delivery do alike.
#pragma once

#include "app/cli/arguments.h"
#include "app/delivery/jobs.h"

namespace periphon {

Options outputOptions();
Option noHeadLockedOption();
Option bitsOption();
/// That, and what else a field in a WAV file takes.
Options fieldWavOptions();
WavDepth depthFrom(const Arguments& arguments);
FieldWavOptions fieldWavOptionsFrom(const Arguments& arguments, OutputFormat format);

/// Opens the project, and writes the job that `makeJob` makes of it to --output. It says what the user should
/// know of the sound, and shows progress. Throws InputError, also if the user cancels.
DeliveryJob::Outline writeDelivery(const Arguments& arguments, const Project& project,
                                   const QString& activity,
                                   const std::function<JobHandle(const Programme&)>& makeJob);

} // namespace periphon
