#include "engine/measure/source_fit.h"

#include "engine/sphere/coverage.h"

#include <numeric>

namespace periphon {
namespace {

using Steering = std::array<float, kRadarChannels>;

constexpr double kFaintestShare =
    0.003; // of a band; below it lies what is left of a fit that is not quite exact
constexpr double kLeastApart =
    0.15; // the share of a wave that no other explains; about 12 degrees at third order

float dot(const Steering& a, const Steering& b) {
    return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0F);
}

void addTo(Steering& sum, const Steering& vector, float gain) {
    for (int acn = 0; acn < kRadarChannels; ++acn) {
        sum[acn] += gain * vector[acn];
    }
}

Steering steeringOf(int order, const Vector3& direction) {
    static const HarmonicRecurrence<float> recurrence;
    constexpr std::array kToN3d{1.0F, 1.7320508F, 2.2360680F, 2.6457513F};
    Steering steering{};
    recurrence.evaluate(order, static_cast<float>(direction.x), static_cast<float>(direction.y),
                        static_cast<float>(direction.z),
                        [&](int acn, float gain) { steering[acn] = gain * kToN3d[orderOfChannel(acn)]; });
    return steering;
}

/// A microphone's higher orders fade out in the bass, and a first-order bed has none at all.
int orderPresentIn(const Covariance& covariance) {
    int order = 1;
    for (; order < kHighestRadarOrder; ++order) {
        float power = 0;
        for (int acn = channelsOfOrder(order); acn < channelsOfOrder(order + 1); ++acn) {
            power += covariance[acn][acn];
        }
        if (power < 0.25F * covariance[0][0] * static_cast<float>(2 * order + 3)) {
            break;
        }
    }
    return order;
}

/// What is left of a band once some plane waves are taken out of it.
class Remainder {
public:
    struct Look {
        double power = 0;
        double apart = 0; ///< the squared length of what is left of the steering vector
    };

    Remainder(const Covariance& covariance, int order) : covariance_(covariance), order_(order) {
        for (int acn = 0; acn < channelsOfOrder(order); ++acn) {
            total_ += covariance[acn][acn];
        }
    }

    double total() const { return total_; }
    double powerOfEachDimension() const { return std::max(0.0, total_) / (channelsOfOrder(order_) - count_); }

    void takeOut(const Vector3& direction) {
        const Steering rest = restOf(direction);
        total_ -= lookAlong(rest).power;
        addTo(basis_.at(count_++), rest, 1 / std::sqrt(std::max(dot(rest, rest), 1e-6F)));
    }

    Look look(const Vector3& direction) const { return lookAlong(restOf(direction)); }

    Vector3 strongest() const {
        static const std::array grids{evenDirections(24), evenDirections(72), evenDirections(150)};
        Vector3 best;
        double most = -1;
        for (const Vector3& direction : grids.at(order_ - 1)) {
            const double power = look(direction).power;
            best = power > most ? direction : best;
            most = std::max(most, power);
        }
        return climb(best, {0.4 / order_, 0.08, 0.02});
    }

    /// To the top of a parabola along each of two axes, at each of these spacings in radians.
    Vector3 climb(Vector3 direction, std::initializer_list<double> spacings) const {
        for (const double spacing : spacings) {
            const Vector3 across =
                direction.cross(std::abs(direction.z) < 0.9 ? kUp : Vector3{1, 0, 0}).normalised();
            const double here = look(direction).power;
            Vector3 move;
            for (const Vector3& axis : {across * spacing, direction.cross(across) * spacing}) {
                const double ahead = look((direction + axis).normalised()).power;
                const double behind = look((direction - axis).normalised()).power;
                const double bend = std::max(2 * here - ahead - behind, 1e-30);
                move = move + axis * std::clamp((ahead - behind) / (2 * bend), -1.5, 1.5);
            }
            direction = (direction + move).normalised();
        }
        return direction;
    }

    static constexpr int kMostSources = 4;

private:
    Steering restOf(const Vector3& direction) const {
        Steering steering = steeringOf(order_, direction);
        for (int index = 0; index < count_; ++index) {
            addTo(steering, basis_[index], -dot(basis_[index], steering));
        }
        return steering;
    }

    Look lookAlong(const Steering& rest) const {
        const float apart = dot(rest, rest);
        if (apart < kLeastApart * channelsOfOrder(order_)) {
            return {};
        }
        Steering product{};
        for (int acn = 0; acn < channelsOfOrder(order_); ++acn) {
            addTo(product, covariance_[acn], rest[acn]);
        }
        return {dot(product, rest) / apart, apart};
    }

    const Covariance& covariance_;
    int order_;
    double total_ = 0;
    std::array<Steering, kMostSources> basis_{};
    int count_ = 0;
};

} // namespace

void fitSources(const Covariance& covariance, double observations, std::vector<Arrival>& arrivals) {
    constexpr std::array kSourcesAtOrder{1U, 3U, 4U};
    const int order = orderPresentIn(covariance);
    // Chance alone lifts the best direction of a diffuse field above the rest, by up to about half of this.
    const double leastContrast = 1.5 + 8 * std::sqrt(2 / observations);
    std::vector<Vector3> found;
    const auto allBut = [&](std::size_t spared) {
        Remainder remainder(covariance, order);
        for (std::size_t index = 0; index < found.size(); ++index) {
            if (index != spared) {
                remainder.takeOut(found[index]);
            }
        }
        return remainder;
    };
    const auto all = [&] { return allBut(found.size()); };
    const double total = all().total();

    while (found.size() < kSourcesAtOrder.at(order - 1)) {
        const Remainder before = all();
        found.push_back(before.strongest());
        const double power = before.look(found.back()).power;
        if (power <= kFaintestShare * total || power < leastContrast * all().powerOfEachDimension()) {
            found.pop_back();
            break;
        }
        for (std::size_t turn = 0; found.size() > 1 && turn < 2 * found.size(); ++turn) {
            Vector3& direction = found[turn % found.size()];
            direction = allBut(turn % found.size()).climb(direction, {0.06});
        }
    }
    const double diffuse = all().powerOfEachDimension();
    for (std::size_t index = 0; index < found.size(); ++index) {
        if (const Remainder::Look look = allBut(index).look(found[index]); look.power > diffuse) {
            arrivals.push_back({found[index], (look.power - diffuse) / look.apart});
        }
    }
}

} // namespace periphon
