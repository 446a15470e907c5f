// The Audio Definition Model (ITU-R BS.2076) of a BW64 file: what each of its channels is.
#pragma once

#include "engine/sphere/channel_format.h"

#include <string_view>

namespace periphon::tags {

struct AdmTrack {
    /// By their numbers in ADM. Unknown also stands for a channel whose definition is missing or unusable.
    enum class Type { Unknown, Speaker, Matrix, Object, Hoa, Binaural };

    int channel = 0; ///< in the file, from 0
    Type type = Type::Unknown;
    std::string pack;       ///< the ID of its audioPackFormat
    std::string definition; ///< the ID of its audioChannelFormat

    // Of HOA.
    int acn = 0;
    SoundFormat normalisation = SoundFormat::Ambix; ///< or N3d or Fuma

    // A speaker has a direction, or else a label. Binaural ears are labelled left and right.
    std::optional<Direction> direction;
    std::optional<SpeakerLabel> label;
};

struct Adm {
    /// An Atmos master has 128.
    static constexpr int kMostTracks = 1024;

    std::vector<AdmTrack> tracks;
    bool isAtmos = false;
};

/// Whether the `chna` chunk lists objects or matrices. Their XML may run to hundreds of megabytes, and would
/// change nothing.
bool admNeedsNoXml(std::string_view chna);
/// From the payloads of the `chna` and `axml` chunks. Nothing if `chna` is damaged, or lists no track.
std::optional<Adm> readAdm(std::string_view chna, std::string_view axml);

} // namespace periphon::tags
