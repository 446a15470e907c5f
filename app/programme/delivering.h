// What every delivery of a programme needs: its labels, its order and its loudness.
#pragma once

#include "app/programme/decoder_choice.h"
#include "app/programme/programme.h"
#include "engine/base/progress.h"
#include "engine/formats/info/delivery_labels.h"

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
/// Raises a project's mix to the order that was `asked` for, or else pans its stems at the `usual` order.
void mixAt(Programme& programme, std::optional<int> asked, int usual);

/// The programme's limiter, set to reach this loudness. Nothing if it was cancelled. Throws InputError.
std::optional<LimiterSettings> limiterForLoudness(double target, Programme programme,
                                                  const ProgressCallback& progress);

} // namespace periphon
