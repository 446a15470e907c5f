#include "tests/fuzz/tracker_invariants.h"

#include "tracker/motion/head_follower.h"
#include "tracker/protocols/protocol.h"

namespace periphon::test {

bool protocolsKeepTheirPromises(std::string_view bytes) {
    const auto makeOscPoses = +[] { return makeOscPosesOf(OscSender::Usual); };
    for (const auto make : {makeStreamRecogniser, makeMidiRecogniser, makeOscPoses, makeOpentrack}) {
        const std::unique_ptr<Protocol> protocol = make();
        HeadFollower follower({.compass = FieldCorrection()}, true);
        Clock::time_point now = after({}, 1);
        for (std::size_t at = 0; at < bytes.size(); now = after(now, 0.2)) {
            const std::size_t end =
                make == makeStreamRecogniser ? at + 23 : std::min(bytes.find('\xFE', at), bytes.size());
            Readings readings;
            protocol->read(bytes.substr(at, end - at), readings);
            follower.take(readings, now);
            if (at == 0 && bytes.size() % 2 == 0) {
                follower.beginCalibrating(true);
            }
            const auto [w, x, y, z] = follower.motion().at(after(now, 0.01)).quaternion();
            if (!(std::abs(w * w + x * x + y * y + z * z - 1) < 1e-6)) {
                return false;
            }
            at = end + (make == makeStreamRecogniser ? 0 : 1);
        }
    }
    return true;
}

} // namespace periphon::test
