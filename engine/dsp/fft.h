#pragma once

#include "engine/dsp/audio_buffer.h"

#include <complex>

struct fftwf_plan_s;

namespace periphon {

using Complex = std::complex<float>;
using Spectrum = AlignedVector<Complex>;

/// Complex transforms of one size, unscaled in both directions.
/// FFTW chooses its plans by rule and not by timing, so that a result is the same to the bit in every run.
/// Construct it off the audio thread; then any number of threads may transform at once.
class Fft {
public:
    enum class Planning {
        Quick,   ///< for a few transforms
        Realtime ///< for the signal path: it never allocates as it runs
    };

    explicit Fft(int size, Planning planning = Planning::Quick);

    int size() const { return size_; }
    /// `in` and `out` are distinct and aligned as a `Spectrum` is. `in` is left as it was.
    void forward(const Complex* in, Complex* out) const;
    void inverse(const Complex* in, Complex* out) const;

private:
    int size_;
    fftwf_plan_s* forward_;
    fftwf_plan_s* inverse_;
};

/// The same between `size` real numbers and `size` / 2 + 1 bins.
class RealFft {
public:
    explicit RealFft(int size);

    /// Both are aligned as a `Spectrum` is. The inverse overwrites `in`.
    void forward(const float* in, Complex* out) const;
    void inverse(Complex* in, float* out) const;

private:
    fftwf_plan_s* forward_;
    fftwf_plan_s* inverse_;
};

} // namespace periphon
