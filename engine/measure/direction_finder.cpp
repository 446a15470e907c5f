#include "engine/measure/direction_finder.h"

#include "engine/dsp/kernels.h"

#include <bit>

namespace periphon {
namespace {

constexpr int kHopsPerEstimate = 4;
constexpr int kNarrowestBins = 3;
constexpr double kSilent = 1e-12;

} // namespace

DirectionFinder::DirectionFinder(int order, int sampleRate, FrequencyBand band)
    : channels_(channelsOfOrder(std::min(order, kHighestRadarOrder))), sampleRate_(sampleRate),
      fft_(static_cast<int>(std::bit_ceil(sampleRate / 48U))), taper_(fft_.size()),
      window_(channels_, fft_.size()), filled_(fft_.size() / 2), tapered_(fft_.size()),
      spectrum_(fft_.size()), parts_(channels_, fft_.size()), transposed_(fft_.size(), kRadarChannels) {
    // Scaled so that the bins of two estimates' hops add up to the mean square.
    const double scale = std::sqrt(2 / (0.375 * 2 * kHopsPerEstimate)) / fft_.size();
    for (int frame = 0; frame < fft_.size(); ++frame) {
        taper_[frame] =
            static_cast<float>(scale * std::pow(std::sin(std::numbers::pi * frame / fft_.size()), 2));
    }
    const auto binOf = [&](double hertz) {
        return std::clamp(static_cast<int>(std::lround(hertz * fft_.size() / sampleRate)), 1,
                          fft_.size() / 2);
    };
    // First order holds one source a band, so it needs more of them.
    const double widening = order == 1 ? 0.2 : 0.5;
    const int end = binOf(band.highestHertz);
    for (int bin = binOf(band.lowestHertz); bin < end; bin += bands_.back().bins) {
        const int bins = std::max(kNarrowestBins, static_cast<int>(widening * bin));
        bands_.push_back({bin, end - bin < bins + kNarrowestBins ? end - bin : bins});
    }
}

void DirectionFinder::add(ConstAudioView field, const std::function<void(const DirectionEstimate&)>& found) {
    for (int done = 0; done < field.frames();) {
        const int count = std::min(field.frames() - done, fft_.size() - filled_);
        copy(field.slice(done, count).channelRange(0, channels_), window_.view().from(filled_));
        done += count;
        filled_ += count;
        if (filled_ < fft_.size()) {
            return;
        }
        transform();
        filled_ /= 2;
        copy(window_.view().from(filled_), window_.view());
        if (++hops_ == kHopsPerEstimate) {
            hops_ = 0;
            found(estimate());
        }
    }
}

void DirectionFinder::finish(const std::function<void(const DirectionEstimate&)>& found) {
    add(AudioBuffer(channels_, (kHopsPerEstimate + 1) * fft_.size()).view(), found);
}

void DirectionFinder::transform() {
    for (int acn = 0; acn < channels_; ++acn) {
        const auto toN3d = static_cast<float>(std::sqrt(2 * orderOfChannel(acn) + 1));
        std::ranges::transform(window_.channel(acn), taper_, tapered_.begin(),
                               [&](float sample, float weight) { return toN3d * sample * weight; });
        fft_.forward(tapered_.data(), spectrum_.data());
        const auto* parts = reinterpret_cast<const float*>(spectrum_.data());
        for (int part = 0; part < fft_.size(); ++part) {
            parts_.channel(acn)[part] = transposed_.channel(part)[acn] = parts[part];
        }
    }
    Covariance products{};
    for (Band& band : bands_) {
        kernels::mix(parts_.view().slice(2 * band.firstBin, 2 * band.bins),
                     transposed_.view().channelRange(2 * band.firstBin, 2 * band.bins),
                     {products[0].data(), channels_, kRadarChannels, kRadarChannels});
        for (int acn = 0; acn < channels_; ++acn) {
            addScaled(products[acn], 1, band.newer[acn]);
        }
    }
}

DirectionEstimate DirectionFinder::estimate() {
    DirectionEstimate estimate{kHopsPerEstimate * fft_.size() / 2.0 / sampleRate_};
    for (Band& band : bands_) {
        for (int acn = 0; acn < channels_; ++acn) {
            addScaled(band.newer[acn], 1, band.older[acn]);
        }
        if (band.older[0][0] > kSilent) {
            estimate.power += band.older[0][0];
            // Each bin has two parts, but tapering and overlap leave only half of them independent.
            fitSources(band.older, 2.0 * kHopsPerEstimate * band.bins, estimate.arrivals);
        }
        band.older = band.newer;
        band.newer = {};
    }
    return estimate;
}

} // namespace periphon
