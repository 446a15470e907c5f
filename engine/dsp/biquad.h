// Second-order filters, by the formulas of Robert Bristow-Johnson's cookbook.
#pragma once

#include <span>

namespace periphon {

class Biquad {
public:
    enum class Shape { Peak, LowShelf, HighShelf, LowPass, HighPass };

    /// A frequency beyond the top of the band is taken as just below it.
    Biquad(Shape shape, double hertz, double q, double gainDecibels, int sampleRate);

    void process(std::span<float> sound) {
        for (float& sample : sound) {
            const double out = b0_ * sample + first_;
            first_ = b1_ * sample - a1_ * out + second_;
            second_ = b2_ * sample - a2_ * out;
            sample = static_cast<float>(out);
        }
    }

private:
    double b0_ = 1;
    double b1_ = 0;
    double b2_ = 0;
    double a1_ = 0;
    double a2_ = 0;
    double first_ = 0;
    double second_ = 0;
};

/// One side of a fourth-order Linkwitz-Riley crossover. The two sides are in phase, and add up flat.
class CrossoverSide {
public:
    CrossoverSide(Biquad::Shape side, double hertz, int sampleRate);

    void process(std::span<float> sound) {
        first_.process(sound);
        second_.process(sound);
    }

private:
    Biquad first_;
    Biquad second_;
};

} // namespace periphon
