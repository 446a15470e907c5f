// Layouts and presets in text. Each reader throws InputError, with the line where there is one.
#pragma once

#include "engine/base/text_file.h"
#include "engine/decode/speaker_rig.h"

namespace periphon {

constexpr double kFarthestMetres = 100;

/// A line of an AmbDec or ambix preset.
struct PresetLine {
    std::size_t index = 0;
    std::vector<std::string> words; ///< in lower case

    double number(const TextFile& file, std::size_t at, double lowest = -100, double highest = 100) const {
        const std::optional<double> value = at < words.size() ? parseNumber(words[at]) : std::nullopt;
        if (!value || *value < lowest || *value > highest) {
            file.fail(index, at < words.size() ? "\"" + words[at] + "\" is not a usable number"
                                               : "a number is missing");
        }
        return *value;
    }
};

/// A speaker to a line: azimuth, elevation, and perhaps a name and a distance.
SpeakerRig readSpeakerList(const TextFile& file);
/// The IEM Plug-in Suite's layout, its decoder, or both.
SpeakerRig readIemJson(const TextFile& file);
/// Versions 1 to 3.
SpeakerRig readAmbDec(const TextFile& file);
/// A decoder of the ambix plug-ins, which does not tell where its speakers stand.
SpeakerRig readAmbixPreset(const TextFile& file);

} // namespace periphon
