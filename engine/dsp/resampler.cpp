#include "engine/dsp/resampler.h"

#include "engine/base/trouble.h"

#include <soxr.h>

#include <cstdint>

namespace periphon {
namespace {

void check(soxr_error_t error) {
    if (error != nullptr) {
        throw InputError(std::string("The sound cannot be resampled: ") + error + ".");
    }
}

} // namespace

Resampler::Resampler(int channels, int fromRate, int toRate) : soxr_(nullptr, soxr_delete) {
    if (fromRate != toRate) {
        const soxr_io_spec_t planar = soxr_io_spec(SOXR_FLOAT32_S, SOXR_FLOAT32_S);
        const soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, 0);
        const soxr_runtime_spec_t oneThread = soxr_runtime_spec(1);
        soxr_error_t error = nullptr;
        soxr_.reset(soxr_create(fromRate, toRate, channels, &error, &planar, &quality, &oneThread));
        check(error);
    }
}

Resampler::Progress Resampler::process(ConstAudioView in, AudioView out) {
    if (!soxr_) {
        const int count = std::min(in.frames(), out.frames());
        copy(in.first(count), out);
        return {count, count};
    }
    std::vector<const float*> from;
    std::vector<float*> to;
    for (int channel = 0; channel < in.channels(); ++channel) {
        from.push_back(in.channel(channel).data());
        to.push_back(out.channel(channel).data());
    }
    std::size_t read = 0;
    std::size_t written = 0;
    check(soxr_process(soxr_.get(), from.data(), in.frames(), &read, to.data(), out.frames(), &written));
    return {static_cast<int>(read), static_cast<int>(written)};
}

AudioBuffer resampleFilters(ConstAudioView filters, int fromRate, int toRate) {
    const auto taps = static_cast<int>((std::int64_t{filters.frames()} * toRate + fromRate - 1) / fromRate);
    AudioBuffer scaled(filters.channels(), filters.frames());
    for (int channel = 0; channel < filters.channels(); ++channel) {
        // More taps in the same time would sum to more gain.
        addScaled(filters.channel(channel), static_cast<float>(fromRate) / toRate, scaled.channel(channel));
    }
    const AudioBuffer padding(filters.channels(), 1024);
    AudioBuffer result(filters.channels(), taps);
    Resampler resampler(filters.channels(), fromRate, toRate);
    for (int read = 0, written = 0; written < taps;) {
        const ConstAudioView in =
            read < scaled.frames() ? ConstAudioView(scaled.view().from(read)) : padding.view();
        const Resampler::Progress progress = resampler.process(in, result.view().from(written));
        read += progress.read;
        written += progress.written;
    }
    return result;
}

} // namespace periphon
