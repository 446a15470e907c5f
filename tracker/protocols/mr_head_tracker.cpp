// IEM's MrHeadTracker: 14-bit controllers, low byte first. Four of them are a quaternion, and three are
// angles. Both describe the scene's turn, as IEM's SceneRotator takes them.
#include "tracker/protocols/conventions.h"
#include "tracker/protocols/protocol.h"

#include <utility>

namespace periphon {
namespace {

constexpr int kFirstHigh = 16;
constexpr int kFirstLow = 48;

class MrHeadTracker final : public Protocol {
public:
    std::string name() const override { return "MrHeadTracker"; }

    void read(std::string_view bytes, Readings& readings) override {
        if (bytes.size() != 3 || (bytes[0] & 0xF0) != 0xB0) {
            return;
        }
        const int controller = bytes[1] & 0x7F;
        if (controller >= kFirstLow && controller < kFirstLow + 4) {
            low_.at(controller - kFirstLow) = bytes[2] & 0x7F;
        } else if (controller >= kFirstHigh && controller < kFirstHigh + 4) {
            take(controller - kFirstHigh, bytes[2] & 0x7F, readings);
        }
    }

private:
    void take(int index, int high, Readings& readings) {
        // That a round has three values shows only when the next begins.
        const int previous = std::exchange(last_, index);
        if (index == 3) {
            count_ = 4;
        } else if (previous == 2 && index == 0 && count_ != 3 && ++shortRounds_ > (count_ == 4 ? 2 : 0)) {
            count_ = 3;
            finish(readings);
        }
        values_.at(index) = (high << 7 | low_.at(index)) / 8192.0 - 1;
        if (index == count_ - 1) {
            shortRounds_ = 0;
            finish(readings);
        }
    }

    void finish(Readings& readings) const {
        const auto [a, b, c, d] = values_;
        if (const auto scene =
                count_ == 4 ? Orientation::fromQuaternion(a, b, c, d) : fromZyx(180 * a, 180 * b, 180 * c)) {
            readings.push_back({scene->inverse()});
        }
    }

    std::array<int, 4> low_{};
    std::array<double, 4> values_{};
    int last_ = 0;
    int count_ = 0; // of values in a round; 0 until that is known
    int shortRounds_ = 0;
};

} // namespace

std::unique_ptr<Protocol> makeMrHeadTracker() {
    return std::make_unique<MrHeadTracker>();
}

} // namespace periphon
