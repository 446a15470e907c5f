// Recorders, Nuendo and Periphon itself tell a format by what they call the channels.
#pragma once

#include "engine/sphere/channel_format.h"

namespace periphon::tags {

struct NamedField {
    ChannelInterpretation interpretation;
    /// Where its channels lie among the names. A recorder may put others before, between and after them.
    std::vector<int> places;

    int count() const { return static_cast<int>(places.size()); }
};

/// The largest field. B-format goes before the A-format that it was made from.
std::optional<NamedField> fieldFromNames(const std::vector<std::string>& names);
std::optional<NamedField> capsulesFromNames(const std::vector<std::string>& names);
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

/// Mach1's tag, such as "mach1spatial-8".
struct Mach1Tag {
    std::string text; ///< in lower case
    int channels = 0;
    bool hasKnownPlaces = false;
};
/// From anywhere in a comment.
std::optional<Mach1Tag> mach1Tag(const std::string& comment);

} // namespace periphon::tags
