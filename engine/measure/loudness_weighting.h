// Which signals ITU-R BS.1770 measures, for each kind of sound.
#pragma once

#include "engine/decode/speaker_rig.h"
#include "engine/sphere/channel_format.h"
#include "engine/sphere/field_source.h"

namespace periphon {

struct LoudnessWeighting {
    ChannelMix toFeeds; ///< from the sound's channels to signals that each have weight 1
    const char* unit = "LUFS";

    /// A-LUFS: the first order is decoded to a tetrahedron, and any head-locked pair joins those four feeds.
    static LoudnessWeighting ofField(FieldShape shape);
    /// The same for a field in any channel format.
    static LoudnessWeighting ofField(const ChannelInterpretation& interpretation, int channels);
    static LoudnessWeighting ofStereo() { return {ChannelMix::selecting(2, 0, 2)}; }
    /// Of the rig's channels in a file. Speakers at the sides count 1.5 dB more, and a subwoofer does not
    /// count.
    static LoudnessWeighting ofSpeakers(const SpeakerRig& rig);
};

} // namespace periphon
