// Six little-endian doubles: x, y, z, then in degrees yaw to the right, pitch up, and roll to the left.
#include "engine/base/bytes.h"
#include "tracker/protocols/conventions.h"
#include "tracker/protocols/protocol.h"

#include <bit>

namespace periphon {
namespace {

class Opentrack final : public Protocol {
public:
    std::string name() const override { return "opentrack"; }

    void read(std::string_view datagram, Readings& readings) override {
        if (datagram.starts_with("/bridge/") || datagram.starts_with("#bundle")) {
            osc_->read(datagram, readings);
            return;
        }
        tags::Cursor cursor(datagram, tags::Cursor::Order::Little);
        std::array<double, 6> values{};
        for (double& value : values) {
            value = std::bit_cast<double>(cursor.number(8));
        }
        if (datagram.size() == sizeof values && areAngles(values[3], values[4], values[5])) {
            readings.push_back({fromZyx(-values[3], -values[4], -values[5])});
        }
    }

private:
    std::unique_ptr<Protocol> osc_ = makeOscPosesOf(OscSender::Opentrack);
};

} // namespace

std::unique_ptr<Protocol> makeOpentrack() {
    return std::make_unique<Opentrack>();
}

} // namespace periphon
