// Recorders, Nuendo and Periphon itself tell a format by what they call the channels.
#pragma once

#include "engine/sphere/channel_format.h"

namespace periphon::tags {

struct NamedField {
    ChannelInterpretation interpretation;
    int first = 0; ///< a recorder may put other channels before and after the field
    int count = 0;
};

std::optional<NamedField> fieldFromNames(const std::vector<std::string>& names);
/// Empty unless each name is a different speaker, and left and right are among them.
SpeakerLabels speakersFromNames(const std::vector<std::string>& names);
/// The names by which `fieldFromNames` knows ambiX, N3D, FuMa or TBE.
std::vector<std::string> namesFor(const ChannelInterpretation& interpretation, int channels);

/// From the lines "zTRK1=W" of a Zoom recorder's bext description.
std::vector<std::string> zoomNames(const std::string& description);
/// From "Rec Mode=AmbiX" in its coding history.
std::optional<SoundFormat> zoomMode(const std::string& codingHistory);
/// From "Mic Position=Upside Down" there, in lower case; empty if it is not told.
std::string zoomMicPosition(const std::string& codingHistory);

} // namespace periphon::tags
