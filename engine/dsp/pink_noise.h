#pragma once

#include <array>
#include <bit>
#include <random>
#include <utility>

namespace periphon {

/// By the Voss-McCartney method: a sum of random values, each renewed half as often as the last.
/// Its RMS level is 1.
class PinkNoise {
public:
    float next() {
        const int row = std::min<int>(std::countr_zero(++count_), rows_.size() - 1);
        const double fresh = draw();
        sum_ += fresh - std::exchange(rows_[row], fresh);
        return static_cast<float>((sum_ + draw()) * std::sqrt(3.0 / (rows_.size() + 1)));
    }

private:
    double draw() { return 2.0 * static_cast<double>(random_()) / std::minstd_rand::max() - 1; }

    std::minstd_rand random_;
    std::array<double, 10> rows_{};
    double sum_ = 0;
    unsigned count_ = 0;
};

} // namespace periphon
