#pragma once

#include <span>
#include <vector>

namespace periphon {

/// Tells how a sound would go on, from an all-pole model of its recent past (Burg's method, which is
/// always stable).
class LinearPredictor {
public:
    explicit LinearPredictor(std::span<const float> past);

    /// How far `next` lies from what was expected, in units of the largest error made on the past.
    double surprise(std::span<const float> next) const;
    std::vector<float> continuation(int frames) const;

private:
    double predict(std::span<const double> before) const;

    std::vector<double> past_;
    std::vector<double> coefficients_; // for the samples 1, 2, ... frames back
};

} // namespace periphon
