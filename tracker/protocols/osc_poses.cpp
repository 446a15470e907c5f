// The OSC addresses that trackers, bridges and phones send. Those meant for a scene rotator carry the
// inverse.
#include "tracker/protocols/conventions.h"
#include "tracker/protocols/osc_packet.h"
#include "tracker/protocols/protocol.h"

#include <algorithm>

namespace periphon {
namespace {

using Values = std::array<double, 4>;
using MaybePose = std::optional<Orientation>;

struct Form {
    const char* name;
    const char* address;
    std::size_t count;
    MaybePose (*pose)(const Values&);
    std::array<std::string_view, 4> parts; ///< addresses that each set one of the values
    /// Some senders send each pose in two forms. Only the form with the higher rank is used.
    int rank = 0;
    /// If the user has named this sender, this form replaces the usual one for its address.
    OscSender sender = OscSender::Usual;
};

MaybePose inverseQuaternion(const Values& q) {
    return Orientation::fromQuaternion(q[0], -q[1], -q[2], -q[3]);
}

MaybePose phoneQuaternion(const Values& q) {
    return fromRightForwardUp(q[0], q[1], q[2], q[3]);
}

const std::array kForms{
    Form{"opentrack",
         "/bridge/quat",
         4,
         [](const Values& q) { return Orientation::fromQuaternion(q[0], q[3], -q[1], -q[2]); },
         {},
         0,
         OscSender::Opentrack},
    Form{"SPARTA Rotator",
         "/quaternion",
         4,
         [](const Values& q) { return Orientation::fromQuaternion(q[0], -q[3], -q[2], -q[1]); },
         {},
         0,
         OscSender::Sparta},
    Form{"a head's quaternion",
         "/quaternion",
         4,
         [](const Values& q) { return Orientation::fromQuaternion(q[0], q[1], q[2], q[3]); },
         {},
         0,
         OscSender::Head},
    Form{"SPARTA",
         "/ypr",
         3,
         [](const Values& a) -> MaybePose { return fromZyx(a[0], a[1], a[2]); },
         {"/yaw", "/pitch", "/roll"}},
    Form{"SPARTA", "/quaternion", 4, inverseQuaternion},
    Form{"IEM",
         "/SceneRotator/ypr",
         3,
         [](const Values& a) -> MaybePose { return fromZyx(a[0], a[1], a[2]).inverse(); },
         {"/SceneRotator/yaw", "/SceneRotator/pitch", "/SceneRotator/roll"}},
    Form{"IEM",
         "/SceneRotator/quaternions",
         4,
         inverseQuaternion,
         {"/SceneRotator/qw", "/SceneRotator/qx", "/SceneRotator/qy", "/SceneRotator/qz"}},
    Form{"Nx bridge",
         "/nxosc/quaternion",
         4,
         [](const Values& q) { return Orientation::fromQuaternion(q[3], -q[2], -q[0], q[1]); },
         {},
         1},
    Form{"nvsonic bridge", "/bridge/quat", 4, phoneQuaternion},
    Form{"GyrOSC",
         "/gyrosc/gyro",
         3,
         [](const Values& a) -> MaybePose {
             return Orientation::fromAngles(Degrees::fromRadians(a[2]), Degrees::fromRadians(a[0]),
                                            Degrees::fromRadians(a[1]));
         },
         {},
         1},
    Form{"GyrOSC", "/gyrosc/quat", 4, phoneQuaternion},
    Form{"Mach1", "/orientation", 3,
         [](const Values& a) -> MaybePose { return fromZyx(-a[0], -a[1], a[2]); }}};

class OscPoses final : public Protocol {
public:
    explicit OscPoses(OscSender sender) : sender_(sender) {}

    std::string name() const override {
        return heard_ != nullptr ? std::string("OSC, ") + heard_->name : "OSC";
    }

    void read(std::string_view datagram, Readings& readings) override {
        MaybePose last;
        for (const OscMessage& message : readOsc(datagram)) {
            for (std::size_t index = 0; index < kForms.size(); ++index) {
                const Form& form = kForms[index];
                if ((form.sender != sender_ && form.sender != OscSender::Usual) ||
                    !take(message, form, values_[index])) {
                    continue;
                }
                const MaybePose pose = outranksTheLast(form) ? form.pose(values_[index]) : std::nullopt;
                last = pose ? pose : last;
                break;
            }
        }
        if (last) {
            readings.push_back({last});
        }
    }

private:
    static bool take(const OscMessage& message, const Form& form, Values& values) {
        if (!std::ranges::all_of(message.numbers, [](double number) { return areAngles(number, 0, 0); })) {
            return false;
        }
        if (message.address == form.address && message.numbers.size() == form.count) {
            std::ranges::copy(message.numbers, values.begin());
            return true;
        }
        const auto* part = std::ranges::find(form.parts, message.address);
        if (part == form.parts.end() || message.numbers.size() != 1) {
            return false;
        }
        values.at(part - form.parts.begin()) = message.numbers[0];
        return true;
    }

    bool outranksTheLast(const Form& form) {
        constexpr int kMostPassedOver = 8;
        if (heard_ != nullptr && form.rank < heard_->rank && ++passedOver_ <= kMostPassedOver) {
            return false;
        }
        heard_ = &form;
        passedOver_ = 0;
        return true;
    }

    OscSender sender_;
    std::array<Values, kForms.size()> values_{};
    const Form* heard_ = nullptr;
    int passedOver_ = 0;
};

} // namespace

std::unique_ptr<Protocol> makeOscPosesOf(OscSender sender) {
    return std::make_unique<OscPoses>(sender);
}

} // namespace periphon
