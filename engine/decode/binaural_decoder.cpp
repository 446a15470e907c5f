#include "engine/decode/binaural_decoder.h"

#include "engine/dsp/levels.h"
#include "engine/dsp/resampler.h"
#include "engine/sphere/harmonics.h"

namespace periphon {
namespace {

/// A symmetric head needs half the convolutions: the outputs are the ears' common part and their difference.
std::vector<Convolver::Route> routesFor(const Ambinaural& filters) {
    std::vector<int> shared;
    std::vector<int> opposed;
    for (int acn = 0; acn < channelsOfOrder(filters.order); ++acn) {
        (filters.isSymmetric() && indexOfChannel(acn) < 0 ? opposed : shared).push_back(acn);
    }
    if (filters.isSymmetric()) {
        return {{shared, {0}, {filters.left.view()}}, {opposed, {1}, {filters.left.view()}}};
    }
    return {{shared, {0, 1}, {filters.left.view(), filters.right.view()}}};
}

} // namespace

BinauralDecoder::BinauralDecoder(const Ambinaural& filters, int usualBlockFrames, const HeadphoneEq& eq)
    : symmetric_(filters.isSymmetric()), memoryFrames_(filters.taps()), delayFrames_(filters.delayFrames()),
      convolver_(routesFor(filters), partitionFor(usualBlockFrames)),
      headLockedDelay_{DelayLine(delayFrames_), DelayLine(delayFrames_)}, unequalised_(2, kMaxBlockFrames) {
    for (int ear = 0; ear < 2; ++ear) {
        preamps_.at(ear) = static_cast<float>(gainOf(eq.preampDecibels + eq.earDecibels.at(ear)));
        for (const HeadphoneEq::Band& band : eq.bands) {
            if (band.ears.at(ear)) {
                bands_.at(ear).emplace_back(band.shape, band.hertz, band.qAt(filters.sampleRate),
                                            band.gainDecibels, filters.sampleRate);
            }
        }
    }
    memoryFrames_ += eq.bands.empty() ? 0 : filters.sampleRate / 20;
    if (eq.response.samples.channels() > 0) {
        const AudioBuffer own =
            resampleFilters(eq.response.samples.view(), eq.response.sampleRate, filters.sampleRate);
        const ConstAudioView each(own.view().data(), 2, own.frames(),
                                  own.channels() == 2 ? own.view().stride() : 0);
        response_.emplace(std::vector<Convolver::Route>{{{0}, {0}, {each}}, {{1}, {1}, {each}}},
                          partitionFor(usualBlockFrames));
        delayFrames_ += peakTapOf({each});
        memoryFrames_ += own.frames();
    }
}

void BinauralDecoder::equalise(AudioView ears) {
    for (int ear = 0; ear < 2; ++ear) {
        for (Biquad& band : bands_.at(ear)) {
            band.process(ears.channel(ear));
        }
        for (float& sample : preamps_[ear] != 1 ? ears.channel(ear) : std::span<float>()) {
            sample *= preamps_[ear];
        }
    }
    if (response_) {
        copy(ears, unequalised_.view());
        response_->process(unequalised_.view().first(ears.frames()), ears);
    }
}

void BinauralDecoder::process(ConstAudioView field, ConstAudioView headLocked, AudioView ears) {
    convolver_.process(field, ears);
    if (symmetric_) {
        const std::span<float> left = ears.channel(0);
        const std::span<float> right = ears.channel(1);
        for (int frame = 0; frame < ears.frames(); ++frame) {
            const float shared = left[frame];
            left[frame] = shared + right[frame];
            right[frame] = shared - right[frame];
        }
    }
    for (int ear = 0; ear < headLocked.channels(); ++ear) {
        for (int frame = 0; frame < ears.frames(); ++frame) {
            ears.channel(ear)[frame] += headLockedDelay_[ear].exchange(headLocked.channel(ear)[frame]);
        }
    }
    equalise(ears);
}

} // namespace periphon
