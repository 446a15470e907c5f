// WitMotion's 11-byte packets: 55, a type, four words and a sum. The JY-901 family (MPU9250) and the JY-61
// (MPU6050) send the same packets, but take different commands.
#include "tracker/protocols/witmotion_common.h"

#include <numeric>
#include <utility>

namespace periphon {
namespace {

using namespace witmotion;

class WitMotion final : public Packets {
public:
    WitMotion() : Packets(11) {}

    std::string name() const override { return isJy61() ? "WitMotion JY-61" : "WitMotion"; }

    Commands speedUp(int baud) const override {
        // A Bluetooth radio would not follow a change of baud rate, and the module would be lost for good.
        const bool wireIsSlow = baud > 0 && baud < 57600;
        if (isJy61()) {
            return wireIsSlow ? Commands{"\xFF\xAA\x63"} : Commands();
        }
        return wireIsSlow ? Commands{unlock(), write(Baud, 6)} : setHundredHertz();
    }

    Commands calibrateCompass(CompassRoutine step) const override {
        return hasCompass_ ? witmotion::calibrateCompass(step) : Commands();
    }

private:
    enum Type { Acceleration = 0x51, Spin = 0x52, Angles = 0x53, Field = 0x54, Quaternion = 0x59 };

    bool readPacket(std::string_view packet, Readings& readings) override {
        const int type = byteAt(packet, 1);
        const int sum = std::accumulate(packet.begin(), packet.begin() + 10, 0);
        if (type >> 4 != 5 || (sum & 0xFF) != byteAt(packet, 10)) {
            return false;
        }
        hasOtherTypes_ = hasOtherTypes_ || type < Acceleration || type > Angles;
        const Vector3 counts = words(packet, 0);
        const double last = word(packet, 3);
        if (type == Acceleration) {
            next_.raw = RawSample{.acceleration = acceleration(counts)};
            temperature_ = last;
        } else if (type == Spin) {
            next_.raw = RawSample{spin(counts), next_.raw.value_or(RawSample()).acceleration};
            // Only some models give the battery here; the others repeat the temperature.
            next_.volts =
                !isTemperature(last) && isBattery(last / 100) ? std::optional(last / 100) : std::nullopt;
        } else if (type == Field && counts != Vector3()) {
            next_.field = counts;
            hasCompass_ = true;
        } else if (type == Angles) {
            // Newer firmware has its version here. Below 1000, only the JY-61's scale gives a likely
            // temperature.
            endsLikeJy61_ = isTemperature(last) && last < 1000;
            finish(pose(counts), readings);
            anglesCame_ = true;
        } else if (type == Quaternion && !std::exchange(anglesCame_, false)) {
            finish(Orientation::fromQuaternion(counts.x / 32768, counts.y / 32768, counts.z / 32768,
                                               last / 32768),
                   readings);
        }
        return true;
    }

    void finish(const std::optional<Orientation>& pose, Readings& readings) {
        if (pose) {
            next_.pose = pose;
            readings.push_back(std::exchange(next_, {}));
        }
    }

    bool isTemperature(double counts) const { return temperature_ && std::abs(counts - *temperature_) < 50; }
    /// False when in doubt: a JY-61 ignores other modules' commands, but its commands would write their
    /// registers.
    bool isJy61() const { return endsLikeJy61_ && !hasOtherTypes_; }

    TrackerSample next_;
    std::optional<double> temperature_;
    bool anglesCame_ = false;
    bool hasOtherTypes_ = false;
    bool endsLikeJy61_ = false;
    bool hasCompass_ = false;
};

} // namespace

std::unique_ptr<Protocol> makeWitMotion() {
    return std::make_unique<WitMotion>();
}

} // namespace periphon
