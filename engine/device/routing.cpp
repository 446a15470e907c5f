#include "engine/device/routing.h"

namespace periphon {

Routing Routing::of(const SpeakerRig& rig, const RoomTuning& tuning) {
    if (tuning.deviceChannels.size() == rig.speakers.size()) {
        return {tuning.deviceChannels, tuning.deviceChannels};
    }
    constexpr unsigned kCentre = 0x4;
    constexpr unsigned kLfe = 0x8;
    const bool hasCentre = (rig.channelMask & kCentre) != 0;
    Routing routing{{}, {}};
    for (const Speaker& speaker : rig.speakers) {
        // A device has the LFE's place whether or not there is one.
        const int channel =
            speaker.channel + (hasCentre && (rig.channelMask & kLfe) == 0 && speaker.channel >= 3 ? 1 : 0);
        routing.usual.push_back(channel);
        routing.onAlsa.push_back(hasCentre && channel >= 2 && channel < 6 ? channel % 4 + 2 : channel);
    }
    return routing;
}

} // namespace periphon
