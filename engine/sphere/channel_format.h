// The ways in which files lay out spatial sound, and the gains between each and ambiX.
#pragma once

#include "engine/dsp/channel_mix.h"
#include "engine/sphere/speaker_layout.h"

#include <optional>
#include <string>

namespace periphon {

constexpr int kVirtualSpeakerOrder = 3;

/// Of W, Y, Z and X towards front left up, front right down, back left down and back right up.
constexpr std::array<std::array<int, 4>, 4> kTetrahedronSigns{
    {{1, 1, 1, 1}, {1, -1, -1, 1}, {1, 1, -1, -1}, {1, -1, 1, -1}}};

enum class SoundFormat { Ambix, N3d, Fuma, Tbe, TbeLegacy, AFormat, Speakers, Mach1 };

/// What a file's channels are taken to be.
struct ChannelInterpretation {
    SoundFormat format = SoundFormat::Ambix;
    bool withPair = false; ///< the last two are head-locked stereo
    /// For `Speakers`. Empty means the usual layout for the channel count.
    SpeakerLayout layout;

    /// With no `layout` if that is the usual one, so that equal interpretations compare equal.
    static ChannelInterpretation ofSpeakers(const SpeakerLayout& layout);
    int fieldChannels(int channels) const { return channels - (withPair ? 2 : 0); }
    /// Each channel feeds a virtual speaker, so any of them may be silent or like another.
    bool isSpeakerFeeds() const { return format == SoundFormat::Speakers || format == SoundFormat::Mach1; }
    bool operator==(const ChannelInterpretation&) const = default;
};

/// As commands and stored choices spell it: "fuma", with a pair "fuma+2", or a layout such as "7.1.2".
std::string interpretationKey(const ChannelInterpretation& interpretation);
std::optional<ChannelInterpretation> interpretationFromKey(const std::string& key);

/// The order of the ambiX field that these channels become, or nothing if the interpretation does not allow
/// this count. Mono and stereo become no field, which is order 0.
std::optional<int> orderOf(const ChannelInterpretation& interpretation, int channels);
/// `wanted`, or the same with or without a pair if only that fits.
std::optional<ChannelInterpretation> fitted(const ChannelInterpretation& wanted, int channels);
std::vector<ChannelInterpretation> interpretationsOf(int channels);
/// Where the speakers of such an interpretation stand; empty if it has none, or they do not fit.
SpeakerLayout speakersOf(const ChannelInterpretation& interpretation, int channels);
/// What this many channels most often are, if they are usual at all.
std::optional<ChannelInterpretation> usualInterpretationOf(int channels);

/// The letters of this many FuMa channels, such as "WXYUV"; empty if there is no such set.
std::string fumaLetters(int channels);

/// To the field of `orderOf`, then the head-locked pair if there is one. The interpretation must fit.
ChannelMix toAmbix(const ChannelInterpretation& interpretation, int channels);
/// From ambiX of `order` to `channels` of ambiX, N3D, FuMa or TBE. What either side lacks is left out.
ChannelMix fromAmbix(int order, SoundFormat format, int channels);

} // namespace periphon
