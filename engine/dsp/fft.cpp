#include "engine/dsp/fft.h"

#include <fftw3.h>

#include <map>
#include <mutex>
#include <tuple>

namespace periphon {
namespace {

fftwf_complex* native(const Complex* values) {
    // An out-of-place complex plan does not write to its input, but FFTW has no const.
    return reinterpret_cast<fftwf_complex*>(const_cast<Complex*>(values));
}

/// Plans are few and are kept until the process ends, so none can vanish under a running thread.
fftwf_plan sharedPlan(int size, int sign, Fft::Planning planning) {
    static std::mutex plannerMutex; // only fftwf_execute* is thread-safe
    static auto& plans = *new std::map<std::tuple<int, int, Fft::Planning>, fftwf_plan>;

    const std::lock_guard lock(plannerMutex);
    fftwf_plan& plan = plans[{size, sign, planning}];
    if (plan == nullptr) {
        Spectrum in(size);
        Spectrum out(size);
        // A buffered plan would allocate each time that it runs.
        const unsigned flags =
            planning == Fft::Planning::Measured ? FFTW_MEASURE | FFTW_NO_BUFFERING : FFTW_ESTIMATE;
        plan = fftwf_plan_dft_1d(size, native(in.data()), native(out.data()), sign, flags);
    }
    return plan;
}

} // namespace

Fft::Fft(int size, Planning planning)
    : size_(size), forward_(sharedPlan(size, FFTW_FORWARD, planning)),
      inverse_(sharedPlan(size, FFTW_BACKWARD, planning)) {}

void Fft::forward(const Complex* in, Complex* out) const {
    fftwf_execute_dft(forward_, native(in), native(out));
}

void Fft::inverse(const Complex* in, Complex* out) const {
    fftwf_execute_dft(inverse_, native(in), native(out));
}

} // namespace periphon
