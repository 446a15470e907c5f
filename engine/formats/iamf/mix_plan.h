// How the elements of a mix presentation become the channels of one track.
#pragma once

#include "engine/formats/iamf/descriptors.h"
#include "engine/sphere/channel_format.h"

namespace periphon::iamf {

/// Of all the elements of one mix.
constexpr int kMostDecodedChannels = 128;

enum class Rendering {
    Spatial, ///< as a field and a head-locked pair; or as its speakers, if it is one bed
    Stereo   ///< as ITU-R BS.2127 renders it to two speakers, which is where its loudness is measured
};

struct MixPlan {
    struct Part {
        Element element; ///< with only the layers that are played
        CodecConfig config;
        Gain gain;
        std::vector<int> widths; ///< the channels of each substream that is decoded
        ChannelMix placing;      ///< from its field or its top layer to the track
    };

    std::vector<Part> parts;
    Gain gain;
    int channels = 0;
    ChannelInterpretation interpretation;
    std::vector<std::string> omissions; ///< what cannot be played, such as "an element of an unknown kind"
};

MixPlan planMix(const Descriptors& descriptors, const Mix& mix, Rendering rendering);

/// The lowest profile that allows this mix; nothing if no profile does.
std::optional<Profile> profileNeededBy(const Descriptors& descriptors, const Mix& mix);

} // namespace periphon::iamf
