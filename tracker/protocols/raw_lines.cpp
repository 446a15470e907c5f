// Lines of 6 or 9 numbers, after a time if there is one more: gyro and accelerometer in either order, then
// the compass. Order and units are told from gravity, in the first lines that show the sensor nearly still.
#include "tracker/protocols/conventions.h"
#include "tracker/protocols/framing.h"

#include <utility>

namespace periphon {
namespace {

struct Units {
    const char* name;
    double gravity;
    double radians; ///< a second, in one of the gyro's units

    bool operator==(const Units&) const = default;
};

// The pairs that the usual Arduino libraries print.
constexpr std::array kUnits{Units{"m/s² and rad/s", kGravity, 1}, Units{"g and °/s", 1, (1_deg).radians()},
                            Units{"mg and °/s", 1000, (1_deg).radians()},
                            Units{"counts at 2 g and 250 °/s", 16384, (250_deg).radians() / 32768}};

struct Layout {
    std::size_t count;
    bool gyroIsFirst;
    Units units;

    bool operator==(const Layout&) const = default;
};

class RawLines final : public LineProtocol {
public:
    std::string name() const override {
        return std::string("raw readings") +
               (layout_ ? std::string(", guessed to be ") + layout_->units.name : "");
    }

private:
    static Vector3 triple(const std::vector<double>& numbers, std::size_t index) {
        const std::size_t first = numbers.size() % 3 + 3 * index;
        return {numbers[first], numbers[first + 1], numbers[first + 2]};
    }

    static std::optional<Layout> layoutOf(const std::vector<double>& numbers) {
        std::optional<Layout> best;
        double leastDoubt = 0.3;
        for (const Units& units : kUnits) {
            for (const bool gyroIsFirst : {true, false}) {
                const double doubt =
                    std::abs(triple(numbers, gyroIsFirst ? 1 : 0).length() / units.gravity - 1) +
                    triple(numbers, gyroIsFirst ? 0 : 1).length() * units.radians / (300_deg).radians();
                if (doubt < leastDoubt) {
                    leastDoubt = doubt;
                    best = {numbers.size(), gyroIsFirst, units};
                }
            }
        }
        return best;
    }

    void readLine(const std::string& line, Readings& readings) override {
        const std::vector<double> numbers = numbersAfter(line.starts_with("a/g") ? ":" : "", line);
        if (numbers.size() < 6 || numbers.size() > 10 || numbers.size() == 8) {
            return;
        }
        if (agreements_ < kAgreementsNeeded) {
            const std::optional<Layout> layout = layoutOf(numbers);
            agreements_ = layout && layout == layout_ ? agreements_ + 1 : 0;
            layout_ = layout;
        }
        if (!layout_ || layout_->count != numbers.size()) {
            return;
        }
        const auto& [count, gyroIsFirst, units] = *layout_;
        TrackerSample reading{.raw =
                                  RawSample{triple(numbers, gyroIsFirst ? 0 : 1) * units.radians,
                                            triple(numbers, gyroIsFirst ? 1 : 0) * (kGravity / units.gravity),
                                            count % 3 == 1 ? secondsOf(numbers[0]) : std::nullopt}};
        reading.field = count >= 9 ? std::optional(triple(numbers, 2)) : std::nullopt;
        if (reading.raw->spin.length() < 70 && reading.raw->acceleration.length() < 32 * kGravity) {
            readings.push_back(reading);
        }
    }

    /// Seconds, milliseconds or microseconds: whichever makes the first step a sensor's.
    std::optional<double> secondsOf(double time) {
        const double step = time - std::exchange(lastTime_, time);
        if (timeUnit_ == 0 && step > 0) {
            timeUnit_ = step < 0.5 ? 1 : step < 500 ? 1e-3 : 1e-6;
        }
        return timeUnit_ > 0 ? std::optional(time * timeUnit_) : std::nullopt;
    }

    static constexpr int kAgreementsNeeded = 5;

    std::optional<Layout> layout_;
    int agreements_ = 0;
    double lastTime_ = INFINITY;
    double timeUnit_ = 0;
};

} // namespace

std::unique_ptr<Protocol> makeRawLines() {
    return std::make_unique<RawLines>();
}

} // namespace periphon
