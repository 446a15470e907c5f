// The tags that FFmpeg skips, loses or fails on.
#pragma once

#include "engine/dsp/channel_mix.h"
#include "engine/formats/adm.h"
#include "engine/formats/core_audio_layout.h"
#include "engine/formats/picture_layout.h"

#include <cstdint>
#include <iosfwd>
#include <map>
#include <set>

namespace periphon::tags {

/// How the tags that only Apple's players follow are named.
constexpr const char* kAppleEvidence = "Apple's vexu box";

/// The payload of the `kind` box that marks a track as an alternative: DASH's role scheme, and that role.
constexpr std::string_view kAlternativeKind("\0\0\0\0urn:mpeg:dash:role:2011\0alternate\0", 38);

struct PictureTags {
    std::optional<Projection> projection;
    std::optional<Stereo> stereo;
    bool rightEyeFirst = false;
    bool isMesh = false;
    Crop crop;
    int cubePadding = 0;
    Pose pose;
    Pose initialView;
    std::string source;            ///< such as "the spherical v2 boxes"
    std::string mesh;              ///< the payload of its box, as it is stored
    bool meshPartsTheEyes = false; ///< its coordinates span the whole frame, not one eye's half
    std::optional<Eye> heroEye;
    Degrees field;
    bool hasEyeInALayer = false;
};

struct Sa3d {
    bool headLocked = false;
    std::vector<int> channelMap; ///< an entry for each channel
};

struct TrackTags {
    std::optional<Sa3d> sa3d;
    bool sand = false;
    std::optional<CoreAudioLayout> coreAudioLayout;
    std::string facebookLabel;
    PictureTags version1;
    PictureTags version2;
    PictureTags apple;
    std::optional<FrameTurn> exifTurn;
    bool isAlternative = false; ///< it is played in place of the main track, and never with it
};

/// iXML's FILE_SET, by which a recorder marks the files of one take.
struct FileSet {
    std::string family; ///< the same in all of them; empty if it is not told
    int total = 0;
    int index = 0; ///< from 1; 0 if it is not told
};

struct FileTags {
    /// MP4's tracks by their ID; at 0, Matroska's first picture, a photograph, and a CAF file's sound.
    std::map<std::uint32_t, TrackTags> tracks;
    bool bFormat = false;
    std::vector<std::string> channelNames;
    FileSet fileSet;
    std::string comment;           ///< WAV's ICMT, which FFmpeg may overwrite with the bext description
    std::uint32_t channelMask = 0; ///< WAV's, which FFmpeg drops unless it has a bit for each channel
    std::string bextDescription;
    std::string codingHistory;
    std::optional<ChannelMix> ambixMatrix;
    std::optional<Adm> adm;
    /// By their place in the file: four bytes that FFmpeg must see instead of those that are there.
    std::map<std::uint64_t, std::string_view> patches;
    bool cutOff = false;
    /// The names of the tags that are damaged, or of a kind that is not known.
    std::set<std::string> unusable;
};

/// Never throws, whatever the bytes, and reads a bounded amount.
FileTags readFileTags(std::istream& file);

} // namespace periphon::tags
