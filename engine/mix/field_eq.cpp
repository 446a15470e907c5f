#include "engine/mix/field_eq.h"

#include "engine/dsp/fade.h"
#include "engine/dsp/kernels.h"

#include <cmath>
#include <utility>

namespace periphon {

FieldEq::FieldEq(int channels, int sampleRate, ConstAudioView filters, int chosen)
    : reversed_(filters.channels(), filters.frames()),
      history_(channels, std::max(0, filters.frames() - 1), kMaxBlockFrames),
      outgoing_(channels, kMaxBlockFrames), fadeFrames_(4 * fadeFrames(sampleRate)), before_(chosen),
      chosen_(chosen) {
    for (int index = 0; index < filters.channels(); ++index) {
        std::ranges::reverse_copy(filters.channel(index), reversed_.channel(index).begin());
    }
}

void FieldEq::filter(int number, AudioView out) const {
    if (number < 1 || number > reversed_.channels()) {
        copy(history_.delayedBy(0), out);
        return;
    }
    for (int channel = 0; channel < out.channels(); ++channel) {
        kernels::mix(reversed_.view().channelRange(number - 1, 1), history_.lagsOf(channel),
                     out.channelRange(channel, 1));
    }
}

void FieldEq::process(AudioView sound, int chosen) {
    history_.push(sound);
    if (fadeLeft_ <= 0 && chosen != chosen_) {
        before_ = std::exchange(chosen_, chosen);
        fadeLeft_ = fadeFrames_;
    }
    filter(chosen_, sound);
    if (fadeLeft_ <= 0) {
        return;
    }
    filter(before_, outgoing_.view().first(sound.frames()));
    for (int frame = 0; frame < sound.frames() && --fadeLeft_ > 0; ++frame) {
        const float share = smoothStep(static_cast<float>(fadeLeft_) / static_cast<float>(fadeFrames_));
        for (int channel = 0; channel < sound.channels(); ++channel) {
            float& sample = sound.channel(channel)[frame];
            sample = std::lerp(sample, outgoing_.channel(channel)[frame], share);
        }
    }
}

} // namespace periphon
