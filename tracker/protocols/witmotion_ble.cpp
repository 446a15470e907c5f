// WitMotion's 20-byte packets: 55 61 and nine words of motion, or 55 71 and the answer to a question.
#include "tracker/protocols/witmotion_common.h"

#include <utility>

namespace periphon {
namespace {

using namespace witmotion;

constexpr std::size_t kSize = 20;
constexpr int kFieldRegister = 0x3A;
constexpr int kBatteryRegister = 0x64;

class WitMotionBle final : public Packets {
public:
    WitMotionBle() : Packets(kSize) {}

    std::string name() const override { return "WitMotion BLE"; }
    Commands speedUp(int /*baud*/) const override { return setHundredHertz(); }
    Commands askBattery() const override { return {write(Read, kBatteryRegister)}; }
    Commands askField() const override { return {write(Read, kFieldRegister)}; }
    Commands calibrateCompass(CompassRoutine step) const override {
        return witmotion::calibrateCompass(step);
    }

private:
    // There is no checksum, so the values are checked for plausibility.
    bool readPacket(std::string_view bytes, Readings& readings) override {
        const std::size_t nextHeader = bytes.substr(0, kSize + 1).find(std::string{0x55, 0x61}, 2);
        const bool isFollowed = bytes.size() == kSize || bytes[kSize] == bytes[0];
        if (nextHeader != std::string_view::npos && !isFollowed) {
            return false; // cut short
        }
        if (byteAt(bytes, 1) == 0x71) {
            return readAnswer(bytes);
        }
        const RawSample raw{spin(words(bytes, 3)), acceleration(words(bytes, 0))};
        if (byteAt(bytes, 1) != 0x61 || raw.acceleration.length() > 4 * kGravity ||
            std::abs(word(bytes, 7)) > 16400) {
            return false;
        }
        next_.pose = pose(words(bytes, 6));
        next_.raw = raw;
        readings.push_back(std::exchange(next_, {}));
        return true;
    }

    bool readAnswer(std::string_view packet) {
        const double address = word(packet, 0);
        if (address == kFieldRegister) {
            next_.field = words(packet, 1);
        } else if (address == kBatteryRegister && isBattery(word(packet, 1) / 100)) {
            next_.volts = word(packet, 1) / 100;
        }
        return address >= 0 && address < 0x100;
    }

    TrackerSample next_;
};

} // namespace

std::unique_ptr<Protocol> makeWitMotionBle() {
    return std::make_unique<WitMotionBle>();
}

} // namespace periphon
