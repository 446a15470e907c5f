#include "engine/mix/mixer.h"

#include "engine/dsp/levels.h"
#include <utility>

namespace periphon {

Mixer::Mixer(const Setup& setup, const MixSettings& settings)
    : shape_(setup.shape), settings_(std::make_unique<MixSettings>(settings)),
      turner_(shape_.order, setup.sampleRate, settings.turn),
      eq_(shape_.fieldChannels(), setup.sampleRate, setup.youtubeEqs.view(),
          static_cast<int>(settings.youtubeEq)),
      limiter_(shape_.channels(), setup.sampleRate, settings.limiter) {}

void Mixer::takeChange() {
    if (std::unique_ptr<MixSettings> next = changes_.hasOffer() ? changes_.take() : nullptr) {
        changes_.retire(std::exchange(settings_, std::move(next)));
        turner_.set(settings_->turn);
        limiter_.set(settings_->limiter);
    }
}

Mixer::Limiting Mixer::process(AudioView in, AudioView out) {
    takeChange();
    const int field = shape_.fieldChannels();
    turner_.process(in, out);
    copy(in.channelRange(field, shape_.headLockedChannels()),
         out.channelRange(field, shape_.headLockedChannels()));
    // Head-locked sound does not pass through YouTube's head, so it needs no EQ against it.
    eq_.process(out.channelRange(0, field), static_cast<int>(settings_->youtubeEq));
    const float inputPeak = peakOf(out);
    return {inputPeak, limiter_.process(out)};
}

} // namespace periphon
