// "w,x,y,z;" with no line ends.
#include "tracker/protocols/conventions.h"
#include "tracker/protocols/framing.h"

namespace periphon {
namespace {

class Nvsonic final : public LineProtocol {
public:
    Nvsonic() : LineProtocol(";\r\n") {}

    std::string name() const override { return "nvsonic"; }

private:
    void readLine(const std::string& line, Readings& readings) override {
        const std::vector<double> q = numbersAfter("", line);
        if (const auto pose = q.size() == 4 ? fromRightForwardUp(q[0], q[1], q[2], q[3]) : std::nullopt) {
            readings.push_back({pose});
        }
    }
};

} // namespace

std::unique_ptr<Protocol> makeNvsonic() {
    return std::make_unique<Nvsonic>();
}

} // namespace periphon
