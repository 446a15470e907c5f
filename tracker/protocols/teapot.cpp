// The MPU6050 example of i2cdevlib: its "teapot" packets, and its three forms of text.
#include "tracker/protocols/conventions.h"
#include "tracker/protocols/framing.h"

namespace periphon {
namespace {

class Teapot final : public PacketProtocol {
public:
    Teapot() : PacketProtocol('$', 14) {}

    std::string name() const override { return "teapot"; }
    Commands wake() const override { return {"\n"}; } // any byte will do

private:
    bool readPacket(std::string_view packet, Readings& readings) override {
        const auto part = [&](std::size_t index) {
            return signedWord(byteAt(packet, 2 + 2 * index), byteAt(packet, 3 + 2 * index)) / 16384;
        };
        const std::optional<Orientation> pose =
            packet[1] == 2 && packet.substr(12, 2) == "\r\n"
                ? Orientation::fromQuaternion(part(0), part(1), part(2), part(3))
                : std::nullopt;
        if (pose) {
            readings.push_back({pose});
        }
        return pose.has_value();
    }
};

class TeapotText final : public LineProtocol {
public:
    std::string name() const override { return "teapot, as text"; }

private:
    void readLine(const std::string& line, Readings& readings) override {
        std::optional<Orientation> pose;
        if (const auto q = numbersAfter("quat", line); q.size() == 4) {
            pose = Orientation::fromQuaternion(q[0], q[1], q[2], q[3]);
        } else if (const auto ypr = numbersAfter("ypr", line); ypr.size() == 3) {
            pose = fromZyx(-ypr[0], -ypr[1], ypr[2]);
        } else if (const auto euler = numbersAfter("euler", line); euler.size() == 3) {
            pose = fromZyx(euler[0], euler[1], euler[2]).inverse();
        }
        if (pose) {
            readings.push_back({pose});
        }
    }
};

} // namespace

std::unique_ptr<Protocol> makeTeapot() {
    return std::make_unique<Teapot>();
}

std::unique_ptr<Protocol> makeTeapotText() {
    return std::make_unique<TeapotText>();
}

} // namespace periphon
