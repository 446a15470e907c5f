#include "engine/dsp/biquad.h"

#include <array>
#include <cmath>
#include <numbers>

namespace periphon {

Biquad::Biquad(Shape shape, double hertz, double q, double gainDecibels, int sampleRate) {
    const double angle = 2 * std::numbers::pi * std::fmin(hertz / sampleRate, 0.49);
    const double alpha = std::sin(angle) / (2 * q);
    const double gain = std::pow(10, gainDecibels / 40);
    // Each high form is its low form with the frequency axis turned round.
    const double side = shape == Shape::HighShelf || shape == Shape::HighPass ? -1 : 1;
    const double c = side * std::cos(angle);
    std::array<double, 3> b{(1 - c) / 2, 1 - c, (1 - c) / 2};
    std::array<double, 3> a{1 + alpha, -2 * c, 1 - alpha};
    if (shape == Shape::Peak) {
        b = {1 + alpha * gain, -2 * c, 1 - alpha * gain};
        a = {1 + alpha / gain, -2 * c, 1 - alpha / gain};
    } else if (shape == Shape::LowShelf || shape == Shape::HighShelf) {
        const double slope = 2 * std::sqrt(gain) * alpha;
        const double more = gain + 1;
        const double less = gain - 1;
        b = {gain * (more - less * c + slope), 2 * gain * (less - more * c),
             gain * (more - less * c - slope)};
        a = {more + less * c + slope, -2 * (less + more * c), more + less * c - slope};
    }
    b0_ = b[0] / a[0];
    b1_ = side * b[1] / a[0];
    b2_ = b[2] / a[0];
    a1_ = side * a[1] / a[0];
    a2_ = a[2] / a[0];
}

CrossoverSide::CrossoverSide(Biquad::Shape side, double hertz, int sampleRate)
    : first_(side, hertz, std::sqrt(0.5), 0, sampleRate), second_(first_) {}

} // namespace periphon
