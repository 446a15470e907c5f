// Supperware's Head Tracker 1: system-exclusive messages, with each value in two 7-bit bytes.
#include "tracker/protocols/conventions.h"
#include "tracker/protocols/protocol.h"

namespace periphon {
namespace {

using namespace std::string_literals;

std::string message(const std::string& middle) {
    return "\xF0\x00\x21\x42"s + middle + '\xF7';
}

class Supperware final : public Protocol {
public:
    std::string name() const override { return "Supperware"; }
    /// Asks for quaternions at 100 Hz.
    Commands wake() const override { return {message("\x00\x00\x28\x01\x05\x03\x40"s)}; }
    Commands speedUp(int /*baud*/) const override { return wake(); }

    void read(std::string_view bytes, Readings& readings) override {
        constexpr std::size_t kHeader = 6;
        if (bytes.size() <= kHeader || !bytes.starts_with("\xF0\x00\x21\x42\x40"s) ||
            !bytes.ends_with('\xF7')) {
            return;
        }
        const auto value = [&](std::size_t index) {
            const int counts =
                (bytes[kHeader + 2 * index] & 0x7F) << 7 | (bytes[kHeader + 2 * index + 1] & 0x7F);
            return (counts >= 8192 ? counts - 16384 : counts) / 2048.0;
        };
        const auto holds = [&](char form, std::size_t count) {
            return bytes[5] == form && bytes.size() == kHeader + 2 * count + 1;
        };
        std::optional<Orientation> pose;
        if (holds(0, 3)) {
            pose = Orientation::fromAngles(Degrees::fromRadians(value(0)), Degrees::fromRadians(value(1)),
                                           Degrees::fromRadians(value(2)));
        } else if (holds(1, 4)) {
            pose = fromRightForwardUp(value(0), value(1), value(2), value(3));
        }
        if (pose) {
            readings.push_back({pose});
        }
    }
};

} // namespace

std::unique_ptr<Protocol> makeSupperware() {
    return std::make_unique<Supperware>();
}

} // namespace periphon
