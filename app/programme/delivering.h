// Export and check of a programme, the same for the window and for the commands.
#pragma once

#include "app/programme/decoder_choice.h"
#include "app/programme/programme.h"
#include "engine/deliver/delivery_check.h"
#include "engine/deliver/exporter.h"
#include "engine/deliver/iamf_file.h"

namespace periphon {

/// The time of the mix's first sample, in seconds since midnight: the film's start timecode, or else the time
/// stamp of the recording, or of a stem where there is no recording. Nothing if none has one.
std::optional<double> startTimeOf(const Programme& programme);
/// The start time, credits, comment and markers, for a sound file. It reads the files.
DeliveryLabels labelsOf(const Programme& programme);
/// "Binaural, with the HRTF KEMAR", and then whatever else shapes a sound that is rendered for headphones.
std::string describeBinaural(const DecoderChoice& choice, int fieldOrder);

/// Has the stems panned at a delivery's order, unless the user has set the mix's order.
void panStemsAt(Programme& programme, int order);
/// Sets the order of a project's mix for this export. The functions below do that themselves.
void mixForExport(Programme& programme, const ExportOptions& options);

// All throw InputError, and return nothing if they were cancelled.
/// It reads the film, to find its extras.
ExportPlan planExport(const Programme& programme, const ExportOptions& options);
/// The same with no extras, for the window's thread.
ExportPlan outlineExport(Programme programme, const ExportOptions& options);
std::optional<std::vector<Warning>> exportProgramme(const Programme& programme, const ExportPlan& plan,
                                                    PendingFile& output, const ProgressCallback& progress);

/// These two raise the order of a project's mix to that of the delivery.
ConversionPlan planConversion(Programme& programme, OutputFormat format, std::optional<int> order);
IamfPlan planIamf(Programme& programme, SoundCoding coding, std::optional<int> order);
std::optional<std::vector<Warning>> convertToIamf(const Programme& programme, const IamfPlan& plan,
                                                  PendingFile& output, const ProgressCallback& progress);

/// For a project that has yet to be exported, leaves out the findings that the export will fix.
std::optional<Findings> checkProgramme(const Programme& programme, const Delivery& delivery,
                                       const ProgressCallback& progress);

/// Checks the sound that an export with these options would hold. With no picture,
/// it checks the mix as it would be converted.
std::optional<Findings> checkExport(const Programme& programme, const ExportOptions& options,
                                    double targetLoudness, const ProgressCallback& progress);
std::unique_ptr<FieldSource> openExportSound(Programme programme, const ExportPlan& plan);
/// The programme's limiter, set to reach this loudness.
std::optional<LimiterSettings> limiterForLoudness(double target, Programme programme,
                                                  const ProgressCallback& progress);

} // namespace periphon
