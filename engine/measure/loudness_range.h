#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace periphon {

/// EBU Tech 3342, in fixed memory. It asks for ten short-term readings a second, where libebur128's own range
/// takes one, which on a short film is a whole LU off.
class LoudnessRange {
public:
    void add(double shortTerm) {
        if (shortTerm >= kLowest) {
            ++counts_[binOf(shortTerm)];
            power_ += std::pow(10, shortTerm / 10);
            ++count_;
        }
    }

    /// In LU.
    double range() const {
        if (count_ == 0) {
            return 0;
        }
        const std::size_t gate = binOf(10 * std::log10(power_ / count_) - 20);
        std::vector<int> upTo(counts_.size() - gate);
        std::partial_sum(counts_.end() - std::ssize(upTo), counts_.end(), upTo.begin());
        const auto binAt = [&](double share) {
            return std::ranges::upper_bound(upTo, std::lround(share * (upTo.back() - 1)));
        };
        return static_cast<double>(binAt(0.95) - binAt(0.1)) / kBinsInALu;
    }

private:
    static constexpr double kLowest = -70;
    static constexpr int kBinsInALu = 100;

    std::size_t binOf(double loudness) const {
        return std::min(counts_.size() - 1,
                        static_cast<std::size_t>(std::max(0.0, loudness - kLowest) * kBinsInALu));
    }

    std::vector<int> counts_ = std::vector<int>(100 * kBinsInALu);
    double power_ = 0;
    int count_ = 0;
};

} // namespace periphon
