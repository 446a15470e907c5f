#include "engine/playback/linear_predictor.h"

#include <algorithm>
#include <cmath>

namespace periphon {
namespace {

constexpr std::size_t kPoles = 24;
constexpr double kInaudible = 1e-5;

} // namespace

LinearPredictor::LinearPredictor(std::span<const float> past) : past_(past.begin(), past.end()) {
    std::vector<double> forward = past_;
    std::vector<double> backward = past_;
    for (std::size_t pole = 1; pole <= kPoles && 2 * pole < past_.size(); ++pole) {
        double product = 0;
        double energy = 1e-20;
        for (std::size_t n = pole; n < past_.size(); ++n) {
            product += forward[n] * backward[n - pole];
            energy += forward[n] * forward[n] + backward[n - pole] * backward[n - pole];
        }
        const double reflection = 2 * product / energy;
        const std::vector<double> before = coefficients_;
        for (std::size_t k = 0; k < before.size(); ++k) {
            coefficients_[k] -= reflection * before[before.size() - 1 - k];
        }
        coefficients_.push_back(reflection);
        for (std::size_t n = pole; n < past_.size(); ++n) {
            const double ahead = forward[n];
            forward[n] -= reflection * backward[n - pole];
            backward[n - pole] -= reflection * ahead;
        }
    }
}

double LinearPredictor::predict(std::span<const double> before) const {
    double sum = 0;
    for (std::size_t k = 0; k < coefficients_.size(); ++k) {
        sum += coefficients_[k] * before[before.size() - 1 - k];
    }
    return sum;
}

double LinearPredictor::surprise(std::span<const float> next) const {
    std::vector<double> joined = past_;
    joined.insert(joined.end(), next.begin(), next.begin() + std::min(next.size(), kPoles));
    double usual = kInaudible;
    double atJoint = 0;
    for (std::size_t n = coefficients_.size(); n < joined.size(); ++n) {
        double& largest = n < past_.size() ? usual : atJoint;
        largest = std::max(largest, std::abs(joined[n] - predict(std::span(joined).first(n))));
    }
    return atJoint / usual;
}

std::vector<float> LinearPredictor::continuation(int frames) const {
    std::vector<double> joined = past_;
    for (int frame = 0; frame < frames; ++frame) {
        joined.push_back(predict(joined));
    }
    return {joined.end() - frames, joined.end()};
}

} // namespace periphon
