#include "engine/listening/listening_room.h"

#include "engine/dsp/biquad.h"
#include "engine/dsp/levels.h"

namespace periphon {
namespace {

/// How much louder the reverb is than the dry sound, as power, in the octave where it is the loudest.
double strongestPowerOf(const Room& room, int sampleRate) {
    double strongest = 0;
    for (int hertz = 125; hertz <= 8000 && hertz < 0.3 * sampleRate; hertz *= 2) {
        const auto inOctave = [&](std::span<float> sound) {
            CrossoverSide(Biquad::Shape::HighPass, hertz / std::sqrt(2), sampleRate).process(sound);
            CrossoverSide(Biquad::Shape::LowPass, hertz * std::sqrt(2), sampleRate).process(sound);
            return energyOf(sound);
        };
        std::vector<float> pressure(room.beams().frames() + sampleRate / 10);
        for (int beam = 0; beam < kBeams; ++beam) {
            addScaled(room.beams().channel(beam), 1, pressure);
        }
        std::vector<float> click(sampleRate / 10);
        click[0] = 1;
        strongest = std::max(strongest, inOctave(pressure) / inOctave(click));
    }
    return strongest;
}

} // namespace

ListeningRoom::ListeningRoom(const Room& room, double amount, int order, int sampleRate,
                             LongConvolver::Pace pace)
    : reverb_(room, std::min(order, 3), kMaxBlockFrames, pace),
      gain_(static_cast<float>(amount * gainOf(kFullAmountDecibels) /
                               std::sqrt(strongestPowerOf(room, sampleRate) + 1e-20))),
      entry_(4 * fadeFrames(sampleRate)), wet_(channelsOfOrder(std::min(order, 3)), kMaxBlockFrames) {
    entry_.setOpen(true);
}

AudioView ListeningRoom::reverbOf(std::span<const float> pressure) {
    const auto frames = static_cast<int>(pressure.size());
    const AudioView sends = sends_.view().first(frames);
    const AudioView wet = wet_.view().first(frames);
    for (int beam = 0; beam < kBeams; ++beam) {
        std::ranges::transform(pressure, sends.channel(beam).begin(),
                               [this](float sample) { return gain_ * sample; });
    }
    entry_.apply(sends);
    silence(wet);
    reverb_.process(sends, wet);
    return wet;
}

} // namespace periphon
