// Layouts and presets in text. Each reader throws InputError, with the line where there is one.
#pragma once

#include "engine/base/text_file.h"
#include "engine/decode/speaker_rig.h"

namespace periphon {

constexpr double kFarthestMetres = 100;

/// A speaker to a line: azimuth, elevation, and perhaps a name and a distance.
SpeakerRig readSpeakerList(const TextFile& file);
/// The IEM Plug-in Suite's layout, its decoder, or both.
SpeakerRig readIemJson(const TextFile& file);
/// Versions 1 to 3.
SpeakerRig readAmbDec(const TextFile& file);
/// A decoder of the ambix plug-ins, which does not tell where its speakers stand.
SpeakerRig readAmbixPreset(const TextFile& file);

} // namespace periphon
