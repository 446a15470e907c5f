#include "engine/measure/loudness_meter.h"

#include "engine/base/c_handle.h"
#include "engine/dsp/levels.h"
#include "engine/measure/loudness_range.h"
#include "engine/measure/loudness_weighting.h"

#include <ebur128.h>

namespace periphon {
namespace {

constexpr int kStepsInShortTerm = 30;
constexpr int kStepsInMomentary = 4;
constexpr double kNothing = -200; // the filters' tails never quite end

} // namespace

struct LoudnessMeter::Library {
    CHandle<ebur128_state, ebur128_destroy> state;
    LoudnessRange range;
    int steps = 0;
    std::array<double, kStepsInShortTerm> powers{}; // of the last steps, newest first

    // The library would go through all three seconds again for each step.
    void noteStep() {
        double loudness = -INFINITY;
        ebur128_loudness_window(state.get(), 100, &loudness);
        std::shift_right(powers.begin(), powers.end(), 1);
        powers[0] = loudness < kNothing ? 0 : std::pow(10, loudness / 10);
    }
    double loudnessOver(int count) const {
        return 10 * std::log10(std::accumulate(powers.begin(), powers.begin() + count, 0.0) / count);
    }
};

LoudnessMeter::LoudnessMeter(FieldShape shape, int sampleRate, Span span)
    : LoudnessMeter(sampleRate, span, LoudnessWeighting::ofField(shape).toFeeds) {}

LoudnessMeter::LoudnessMeter(int sampleRate, Span span, ChannelMix toFeeds)
    : library_(std::make_shared<Library>()), toFeeds_(std::move(toFeeds)), stepFrames_((sampleRate + 5) / 10),
      feeds_(toFeeds_.outputs, stepFrames_), interleaved_(toFeeds_.outputs * stepFrames_),
      peaks_(toFeeds_.inputs) {
    library_->state.reset(ebur128_init(
        toFeeds_.outputs, sampleRate, EBUR128_MODE_I | (span == Span::Endless ? EBUR128_MODE_HISTOGRAM : 0)));
    if (!library_->state) {
        throw std::bad_alloc();
    }
    for (int feed = 0; feed < toFeeds_.outputs; ++feed) {
        ebur128_set_channel(library_->state.get(), feed, EBUR128_CENTER); // which has weight 1
    }
}

float LoudnessMeter::addPeaks(ConstAudioView sound) {
    float highest = 0;
    for (int done = 0; done < sound.frames(); done += kMaxBlockFrames) {
        const ConstAudioView block = sound.slice(done, std::min(kMaxBlockFrames, sound.frames() - done));
        highest = std::max(highest, peakOf(peaks_.process(block, std::min(truePeak_, 1.0F))));
        truePeak_ = std::max(truePeak_, highest);
    }
    return highest;
}

bool LoudnessMeter::add(ConstAudioView sound) {
    for (int done = 0; done < sound.frames();) {
        const int count = std::min(sound.frames() - done, stepFrames_ - framesInStep_);
        toFeeds_.apply(sound.slice(done, count), feeds_.view().first(count));
        interleave(feeds_.view().first(count), interleaved_);
        ebur128_add_frames_float(library_->state.get(), interleaved_.data(), count);
        done += count;
        framesInStep_ = (framesInStep_ + count) % stepFrames_;
        if (framesInStep_ == 0) {
            library_->noteStep();
            loudness_.momentary = library_->loudnessOver(kStepsInMomentary);
            loudness_.shortTerm = library_->loudnessOver(kStepsInShortTerm);
            loudness_.momentaryMax = std::max(loudness_.momentaryMax, loudness_.momentary);
            loudness_.shortTermMax = std::max(loudness_.shortTermMax, loudness_.shortTerm);
            if (++library_->steps >= kStepsInShortTerm) {
                library_->range.add(loudness_.shortTerm);
            }
        }
    }
    return addPeaks(sound) > 1;
}

void LoudnessMeter::finish() {
    addPeaks(AudioBuffer(toFeeds_.inputs, 2 * TruePeak::kDelayFrames).view());
}

Loudness LoudnessMeter::reading() const {
    Loudness loudness = loudness_;
    ebur128_loudness_global(library_->state.get(), &loudness.integrated);
    loudness.range = library_->range.range();
    loudness.truePeak = decibelsOf(truePeak_);
    return loudness;
}

} // namespace periphon
