#include "engine/measure/source_fit.h"

#include "engine/dsp/kernels.h"
#include "engine/measure/missing_channels.h"
#include "engine/sphere/coverage.h"

namespace periphon {
namespace {

constexpr double kFaintestFittedShare =
    0.003; // of a band; below it lies what is left of a fit that is not quite exact
/// The share that a fit may expect in missing channels, and still be right to half a degree.
constexpr double kHarmlessExcess = 3e-5;
constexpr double kLeastApart =
    0.15; // the share of a wave that no other explains; about 12 degrees at third order

float dot(const Steering& a, const Steering& b) {
    std::array<float, 4> sums{}; // apart, so that they can be one vector
    for (std::size_t acn = 0; acn < a.size(); acn += sums.size()) {
        for (std::size_t lane = 0; lane < sums.size(); ++lane) {
            sums[lane] += a[acn + lane] * b[acn + lane];
        }
    }
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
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
    // Always at the highest order, which lets the compiler unroll it.
    recurrence.evaluate(kHighestRadarOrder, static_cast<float>(direction.x), static_cast<float>(direction.y),
                        static_cast<float>(direction.z),
                        [&](int acn, float gain) { steering[acn] = gain * kToN3d[orderOfChannel(acn)]; });
    std::fill(steering.begin() + channelsOfOrder(order), steering.end(), 0.0F);
    return steering;
}

/// Directions all round, with their steering vectors side by side, so that all can be looked along at once.
struct Grid {
    static constexpr int kMostDirections = 144;

    Grid(int order, int count) : directions(evenDirections(count)), steerings(channelsOfOrder(order), count) {
        for (int index = 0; index < count; ++index) {
            const Steering steering = steeringOf(order, directions[index]);
            for (int acn = 0; acn < steerings.channels(); ++acn) {
                steerings.channel(acn)[index] = steering[acn];
            }
        }
    }

    std::vector<Vector3> directions;
    AudioBuffer steerings;
};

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

    /// What a wave would have in the `empty` combinations of channels counts neither for nor against it.
    Remainder(const Covariance& covariance, int order, const std::vector<Steering>& empty)
        : covariance_(covariance), order_(order), count_(static_cast<int>(empty.size())),
          leastApart_(kLeastApart * (channelsOfOrder(order) - count_)) {
        std::ranges::copy(empty, basis_.begin());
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
        static const std::array grids{Grid(1, 32), Grid(2, 80), Grid(3, Grid::kMostDirections)};
        const Grid& grid = grids.at(order_ - 1);
        const int channels = grid.steerings.channels();
        const int count = grid.steerings.frames();
        Covariance toRest{};
        for (int acn = 0; acn < channels; ++acn) {
            toRest[acn][acn] = 1;
            for (int index = 0; index < count_; ++index) {
                addTo(toRest[acn], basis_[index], -basis_[index][acn]);
            }
        }
        using Row = std::array<float, Grid::kMostDirections>;
        std::array<Row, kRadarChannels> rests;
        std::array<Row, kRadarChannels> products;
        const AudioView restView(rests[0].data(), channels, count, Grid::kMostDirections);
        kernels::mix({toRest[0].data(), channels, channels, kRadarChannels}, grid.steerings.view(), restView);
        kernels::mix({covariance_[0].data(), channels, channels, kRadarChannels}, restView,
                     {products[0].data(), channels, count, Grid::kMostDirections});
        Row apart{};
        Row power{};
        for (int acn = 0; acn < channels; ++acn) {
            for (int index = 0; index < count; ++index) {
                apart[index] += rests[acn][index] * rests[acn][index];
                power[index] += rests[acn][index] * products[acn][index];
            }
        }
        for (int index = 0; index < count; ++index) {
            power[index] = apart[index] < leastApart_ ? 0 : power[index] / apart[index];
        }
        const auto best = std::max_element(power.begin(), power.begin() + count) - power.begin();
        return climb(grid.directions[best], {0.4 / order_, 0.08, 0.02});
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
        if (apart < leastApart_) {
            return {};
        }
        Steering product;
        kernels::mix({rest.data(), 1, kRadarChannels, kRadarChannels},
                     {covariance_[0].data(), channelsOfOrder(order_), kRadarChannels, kRadarChannels},
                     {product.data(), 1, kRadarChannels, kRadarChannels});
        return {dot(product, rest) / apart, apart};
    }

    const Covariance& covariance_;
    int order_;
    double total_ = 0;
    std::array<Steering, kRadarChannels> basis_{}; // orthonormal: the empty combinations, then the waves
    int count_;
    double leastApart_;
};

struct Fit {
    std::vector<Arrival> arrivals;
    double leftShare = 0; ///< of the band's power, which the arrivals do not explain

    bool isExact() const { return leftShare < 0.1 * kFaintestFittedShare; }
};

Fit fitWaves(const Covariance& covariance, double observations, int order,
             const std::vector<Steering>& empty) {
    constexpr std::array kSourcesAtOrder{1U, 3U, 4U};
    // In few channels, many waves could explain any noise.
    const std::size_t mostSources =
        std::min<std::size_t>(kSourcesAtOrder.at(order - 1), (channelsOfOrder(order) - empty.size() - 1) / 2);
    // Chance alone lifts the best direction of a diffuse field above the rest, by up to about half of this.
    const double leastContrast = 1.5 + 8 * std::sqrt(2 / observations);
    // With fewer channels, the first guesses lie further out.
    const std::size_t rounds = empty.empty() ? 2 : 8;
    std::vector<Vector3> found;
    const auto allBut = [&](std::size_t spared) {
        Remainder remainder(covariance, order, empty);
        for (std::size_t index = 0; index < found.size(); ++index) {
            if (index != spared) {
                remainder.takeOut(found[index]);
            }
        }
        return remainder;
    };
    const auto all = [&] { return allBut(found.size()); };
    const double total = all().total();

    while (found.size() < mostSources) {
        const Remainder before = all();
        found.push_back(before.strongest());
        const double power = before.look(found.back()).power;
        if (power <= kFaintestFittedShare * total || power < leastContrast * all().powerOfEachDimension()) {
            found.pop_back();
            break;
        }
        for (std::size_t turn = 0; found.size() > 1 && turn < rounds * found.size(); ++turn) {
            Vector3& direction = found[turn % found.size()];
            direction = allBut(turn % found.size()).climb(direction, {0.06});
        }
    }
    const Remainder rest = all();
    const double diffuse = rest.powerOfEachDimension();
    Fit fit{.leftShare = rest.total() / total};
    for (std::size_t index = 0; index < found.size(); ++index) {
        if (const Remainder::Look look = allBut(index).look(found[index]); look.power > diffuse) {
            fit.arrivals.push_back({found[index], (look.power - diffuse) / look.apart});
        }
    }
    return fit;
}

/// The share of the fitted waves' power that would lie in the `empty` combinations, were those not empty.
double shareExpectedIn(const std::vector<Steering>& empty, const Fit& fit, int order) {
    double expected = 0;
    double total = 0;
    for (const Arrival& arrival : empty.empty() ? std::span<const Arrival>() : fit.arrivals) {
        const Steering steering = steeringOf(order, arrival.direction);
        total += arrival.power * channelsOfOrder(order);
        for (const Steering& combination : empty) {
            expected += arrival.power * std::pow(dot(combination, steering), 2);
        }
    }
    return total > 0 ? expected / total : 0;
}

bool liesNear(const Arrival& arrival, const std::vector<Arrival>& others) {
    return std::ranges::any_of(others, [&](const Arrival& other) {
        return other.direction.dot(arrival.direction) > std::cos((25_deg).radians());
    });
}

} // namespace

void fitSources(const Covariance& covariance, double observations, std::vector<Arrival>& arrivals) {
    const int order = orderPresentIn(covariance);
    std::vector<Steering> empty;
    for (int n = 2; n <= order; ++n) {
        std::ranges::copy(emptyCombinationsIn(covariance, n), std::back_inserter(empty));
    }
    // A few clean sources leave combinations empty too. A fit with all channels then expects nothing in them,
    // and tells the sources apart best.
    Fit fit = fitWaves(covariance, observations, order, {});
    if (const double excess = shareExpectedIn(empty, fit, order); excess > kHarmlessExcess) {
        const Fit partial = fitWaves(covariance, observations, order, empty);
        const bool addsNoSource = partial.arrivals.size() <= fit.arrivals.size();
        fit = addsNoSource || excess > kFaintestFittedShare ? partial : fit;
    }
    // A stem has the channels that the recording under it lacks, so no one set of channels fits both. And
    // near the poles a mixed order is hardly more than first order.
    const bool isMixedOrder = !empty.empty() || (order == 1 && covariance[4][4] + covariance[8][8] > 0);
    if (isMixedOrder && !(fit.isExact() && fit.arrivals.size() <= 2)) {
        const std::vector<Arrival> two = twoSourcesOfFirstOrder(covariance);
        if (!two.empty() &&
            (order == 1 || (liesNear(two[0], fit.arrivals) && liesNear(two[1], fit.arrivals)))) {
            fit.arrivals = two;
        }
    }
    arrivals.insert(arrivals.end(), fit.arrivals.begin(), fit.arrivals.end());
}

} // namespace periphon
