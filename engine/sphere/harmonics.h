// Real spherical harmonics as ambiX has them: ACN order, SN3D, no Condon-Shortley sign.
#pragma once

#include "engine/sphere/direction.h"

#include <array>
#include <optional>

namespace periphon {

constexpr int kMaxOrder = 7;

constexpr int channelsOfOrder(int order) {
    return (order + 1) * (order + 1);
}

constexpr int kMaxFieldChannels = channelsOfOrder(kMaxOrder);
constexpr int kMaxSoundChannels = kMaxFieldChannels + 2; ///< with a head-locked pair

constexpr int orderOfChannel(int acn) {
    int order = 0;
    while (channelsOfOrder(order) <= acn) {
        ++order;
    }
    return order;
}

/// The index m, from -order to order. Channels with m < 0 change sign when left and right are mirrored.
constexpr int indexOfChannel(int acn) {
    const int order = orderOfChannel(acn);
    return acn - order * (order + 1);
}

/// The order whose full set has exactly this many channels.
constexpr std::optional<int> orderWithChannels(int channels) {
    const int order = orderOfChannel(channels - 1);
    return channelsOfOrder(order) == channels ? std::optional(order) : std::nullopt;
}

/// The gains that encode a source. Those above `order` are zero.
std::array<double, kMaxFieldChannels> harmonics(int order, const Vector3& unit);

/// Evaluates harmonics with no trigonometry, for a number or for a vector of numbers at a time.
/// It is the recurrence of the Schmidt semi-normalised Legendre functions, times (x + iy)^m.
template <typename Real>
class HarmonicRecurrence {
public:
    HarmonicRecurrence() {
        for (int m = 0; m <= kMaxOrder; ++m) {
            diagonal_[m] = m < 2 ? 1 : diagonal_[m - 1] * std::sqrt((2.0 * m - 1) / (2 * m));
            for (int n = m + 1; n <= kMaxOrder; ++n) {
                const double scale = 1 / std::sqrt(n * n - m * m);
                previous_[n][m] = (2 * n - 1) * scale;
                beforePrevious_[n][m] = std::sqrt((n - 1) * (n - 1) - m * m) * scale;
            }
        }
    }

    /// Calls `store(acn, value)` once for each channel.
    template <typename Value, typename Store>
    void evaluate(int order, const Value& x, const Value& y, const Value& z, Store store) const {
        const Value zero = x * Real(0);
        Value cosine = zero + Real(1);
        Value sine = zero;
        for (int m = 0; m <= order; ++m) {
            Value below = zero;
            Value legendre = zero + diagonal_[m];
            for (int n = m; n <= order; ++n) {
                if (n > m) {
                    const Value next = z * legendre * previous_[n][m] - below * beforePrevious_[n][m];
                    below = legendre;
                    legendre = next;
                }
                store(n * (n + 1) + m, legendre * cosine);
                if (m > 0) {
                    store(n * (n + 1) - m, legendre * sine);
                }
            }
            const Value nextCosine = cosine * x - sine * y;
            sine = sine * x + cosine * y;
            cosine = nextCosine;
        }
    }

private:
    using Row = std::array<Real, kMaxOrder + 1>;
    Row diagonal_{};
    std::array<Row, kMaxOrder + 1> previous_{};
    std::array<Row, kMaxOrder + 1> beforePrevious_{};
};

} // namespace periphon
