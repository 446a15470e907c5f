#include "engine/mix/panner.h"

#include "engine/dsp/kernels.h"

#include <utility>

namespace periphon {
namespace {

constexpr float kLagKeptPerHop = 0.84F;
constexpr int kHopsOfLag = 90; // until it is 135 dB down

} // namespace

Panner::Panner(FieldShape recording, const Setup& setup, int sampleRate, int maxBlockFrames)
    : law_(recording, setup.layers, setup.mix, setup.room), sampleRate_(sampleRate),
      weights_(splineWeights(sampleRate)), lag_(law_.outputs(), law_.inputs()),
      panned_(law_.outputs(), maxBlockFrames) {
    knots_.fill(lag_);
    if (setup.room) {
        reverb_.emplace(*setup.room, setup.mix.order, maxBlockFrames, setup.pace);
    }
}

void Panner::clear() {
    if (reverb_) {
        reverb_->clear();
    }
}

// The newest knot weighs most in the middle of the next hop, so its gains are those of that time.
void Panner::addKnot(const MixSettings& settings, std::int64_t hopStart) {
    std::rotate(knots_.begin(), knots_.begin() + 1, knots_.end());
    AudioBuffer& knot = knots_[2];
    law_.fill(settings, (static_cast<double>(hopStart) + 1.5 * weights_.frames() - 1) / sampleRate_,
              knot.view());
    const bool wasEdited = std::exchange(wasEdited_, false);
    hopsOfLag_ = wasEdited ? kHopsOfLag : std::max(0, hopsOfLag_ - 1);
    for (int row = 0; hopsOfLag_ > 0 && row < knot.channels(); ++row) {
        for (int column = 0; column < knot.frames(); ++column) {
            float& gain = knot.channel(row)[column];
            float& lag = lag_.channel(row)[column];
            lag = kLagKeptPerHop * (wasEdited ? knots_[1].channel(row)[column] - gain : lag);
            gain += lag;
        }
    }
}

void Panner::process(const MixSettings& settings, TimelinePlace place, ConstAudioView in, AudioView out) {
    const int hop = weights_.frames();
    if (place.followsSilence || !nextFrame_) {
        // Hops start at fixed places on the timeline, so that playback and a bounce give the same samples.
        const std::int64_t hopStart = place.frame / hop * hop;
        wasEdited_ = false;
        hopsOfLag_ = 0;
        for (int age = 2; age >= 0; --age) {
            addKnot(settings, hopStart - age * hop);
        }
        framesLeftInHop_ = static_cast<int>(hopStart + hop - place.frame);
    } else if (place.frame != *nextFrame_) { // it has looped
        wasEdited_ = true;
    }
    nextFrame_ = place.frame + in.frames();

    const AudioView panned = panned_.view().first(in.frames());
    for (int done = 0; done < in.frames();) {
        if (framesLeftInHop_ == 0) {
            addKnot(settings, place.frame + done);
            framesLeftInHop_ = hop;
        }
        const int count = std::min(framesLeftInHop_, in.frames() - done);
        kernels::mixBlended({knots_[0].view(), knots_[1].view(), knots_[2].view()},
                            weights_.view().from(hop - framesLeftInHop_), in.slice(done, count),
                            panned.slice(done, count));
        framesLeftInHop_ -= count;
        done += count;
    }
    copy(panned.channelRange(0, out.channels()), out);
    if (reverb_) {
        reverb_->process(panned.channelRange(out.channels(), kBeams), out);
    }
}

} // namespace periphon
