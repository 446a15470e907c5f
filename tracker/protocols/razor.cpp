// "#YPR=yaw,pitch,roll", in an aircraft's axes: X forward, Y right, Z down.
#include "tracker/protocols/conventions.h"
#include "tracker/protocols/framing.h"

namespace periphon {
namespace {

class Razor final : public LineProtocol {
public:
    std::string name() const override { return "Razor"; }
    Commands wake() const override { return {"#ot#o1"}; } // as text, and without being asked

private:
    void readLine(const std::string& line, Readings& readings) override {
        if (const auto angles = numbersAfter("#YPR=", line); angles.size() == 3) {
            readings.push_back({fromZyx(-angles[0], -angles[1], angles[2])});
        }
    }
};

} // namespace

std::unique_ptr<Protocol> makeRazor() {
    return std::make_unique<Razor>();
}

} // namespace periphon
