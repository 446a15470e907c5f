#include "engine/mix/mixer.h"

#include "engine/dsp/levels.h"
#include <utility>

namespace periphon {

Mixer::Mixer(const Setup& setup, const MixSettings& settings)
    : recording_(setup.shape), shape_(setup.panner ? setup.panner->mix : recording_),
      settings_(std::make_unique<MixSettings>(settings)),
      turner_(recording_.order, setup.sampleRate, settings.turn),
      turned_(recording_.fieldChannels(), kMaxBlockFrames),
      eq_(shape_.fieldChannels(), setup.sampleRate, setup.youtubeEqs.view(),
          static_cast<int>(settings.youtubeEq)),
      limiter_(shape_.channels(), setup.sampleRate, settings.limiter) {
    if (setup.panner) {
        panner_.emplace(recording_, *setup.panner, setup.sampleRate, kMaxBlockFrames);
    }
}

void Mixer::silenceRoom() {
    if (panner_) {
        panner_->clear();
    }
}

void Mixer::takeChange() {
    if (std::unique_ptr<MixSettings> next = changes_.hasOffer() ? changes_.take() : nullptr) {
        changes_.retire(std::exchange(settings_, std::move(next)));
        turner_.set(settings_->turn);
        limiter_.set(settings_->limiter);
        if (panner_) {
            panner_->noteEdit();
        }
    }
}

Mixer::Limiting Mixer::process(TimelinePlace place, AudioView in, AudioView out) {
    takeChange();
    const int field = shape_.fieldChannels();
    // Only the recording is turned, so that stems stay where they were put on the picture.
    if (panner_) {
        const AudioView turned = turned_.view().first(in.frames());
        turner_.process(in, turned);
        copy(turned, in);
        panner_->process(*settings_, place, in, out);
    } else {
        turner_.process(in, out);
        copy(in.channelRange(field, shape_.headLockedChannels()),
             out.channelRange(field, shape_.headLockedChannels()));
    }
    // Head-locked sound does not pass through YouTube's head, so it needs no EQ against it.
    eq_.process(out.channelRange(0, field), static_cast<int>(settings_->youtubeEq));
    const float inputPeak = peakOf(out);
    return {inputPeak, limiter_.process(out)};
}

} // namespace periphon
