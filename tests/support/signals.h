#pragma once

#include "engine/sphere/field_source.h"

#include <functional>

namespace periphon::test {

constexpr int kRate = 48000;
using Samples = std::vector<float>;

Samples sine(double hertz, int frames, double amplitude = 0.25, double phase = 0, int rate = kRate);
Samples noise(int frames, unsigned seed = 1);
AudioBuffer noiseBuffer(int channels, int frames, unsigned seed = 1);
/// A different sine in each channel, so that any swap, mix or loss shows.
AudioBuffer toneBuffer(int channels, int frames, int rate = kRate);
double toneHertz(int channel);

double decibels(double ratio);
double rms(std::span<const float> samples);
double peak(std::span<const float> samples);
/// The amplitude of one frequency, under a Hann window.
double amplitudeAt(std::span<const float> samples, double hertz, int rate = kRate);
/// The energy of the difference against that of `expected`, in dB.
double errorDecibels(ConstAudioView actual, ConstAudioView expected);
/// The largest sample above 2 kHz against the largest of all, in dB. On a low tone it shows any click.
double clickDecibels(std::span<const float> samples);
/// How much louder channel 0 is than channel 1, in dB.
double balanceDecibels(ConstAudioView ears);

class MemorySource final : public FieldSource {
public:
    MemorySource(AudioBuffer sound, FieldShape shape, int rate = kRate)
        : sound_(std::move(sound)), shape_(shape), rate_(rate) {}

    FieldShape shape() const override { return shape_; }
    int sampleRate() const override { return rate_; }
    int read(AudioView out) override;
    void seek(std::int64_t frame) override {
        position_ = static_cast<int>(std::min<std::int64_t>(frame, sound_.frames()));
    }

    std::function<void(int position)> beforeRead;

private:
    AudioBuffer sound_;
    FieldShape shape_;
    int rate_;
    int position_ = 0;
};

/// All that is left of a source, up to `mostFrames`.
AudioBuffer readAll(FieldSource& source, int mostFrames = 70 * kRate);

} // namespace periphon::test
