// Options that several commands take, and that mean the same in each.
#pragma once

#include "app/cli/arguments.h"
#include "app/programme/decoder_choice.h"
#include "app/programme/programme.h"
#include "app/session/settings.h"
#include "engine/deliver/export_plan.h"

namespace periphon {

Options mediaOptions();
Options pictureOptions();
/// The file that an option names. Throws UsageError, listing `names`, if the value does not look like a path.
std::filesystem::path fileOf(const Arguments& arguments, const QString& option, const QString& names);
/// Nothing if neither a file nor the demo is named.
std::optional<Project> optionalProjectFrom(const Arguments& arguments);
/// Only what is named: a film comes without its project.
Project namedProjectFrom(const Arguments& arguments);
/// A film comes with its project, as in the window, and one line says what that holds.
Project projectFrom(const Arguments& arguments);
/// Probes the project's files, and applies the options for the mix. Throws InputError.
Programme programmeFrom(const Arguments& arguments, const Project& project);

/// The warnings, each with the option that answers it, if there is one.
std::vector<Warning> advisedWarnings(const MediaInfo& info);
/// Prints those that concern the sound, any guess, and anything that was recalled rather than `asked` for.
void tellOfSound(const Programme& programme, const Project& asked);
void tellOfPicture(const Programme& programme);
/// Throws InputError if there is no sound.
Programme openForMeasuring(const Arguments& arguments);

std::optional<Platform> platformFrom(const Arguments& arguments);
Option codecOption();
SoundCoding iamfCodingFrom(const Arguments& arguments, bool writesIamf);

Options headOptions();
Option sharpenOption();
void tellIfNotSharpened(const DecoderChoice& decoderChoice, int fieldOrder);
Options listeningOptions();
DecoderChoice decoderChoiceFrom(const Arguments& arguments, DecoderChoice defaults);

Options lookOptions();
/// Nothing if no angle is given.
std::optional<Pose> lookFrom(const Arguments& arguments);

} // namespace periphon
