#include "tests/support/signals.h"

#include <complex>
#include <numeric>
#include <random>

namespace periphon::test {

using std::numbers::pi;

Samples sine(double hertz, int frames, double amplitude, double phase, int rate) {
    Samples samples(frames);
    for (int frame = 0; frame < frames; ++frame) {
        samples[frame] = static_cast<float>(amplitude * std::sin(2 * pi * hertz * frame / rate + phase));
    }
    return samples;
}

Samples noise(int frames, unsigned seed) {
    std::mt19937 random(seed);
    Samples samples(frames);
    std::ranges::generate(samples, [&] { return std::uniform_real_distribution(-0.1F, 0.1F)(random); });
    return samples;
}

AudioBuffer noiseBuffer(int channels, int frames, unsigned seed) {
    AudioBuffer buffer(channels, frames);
    for (int channel = 0; channel < channels; ++channel) {
        std::ranges::copy(noise(frames, seed * 1000 + channel), buffer.channel(channel).begin());
    }
    return buffer;
}

double toneHertz(int channel) {
    return 500 + 100 * channel;
}

AudioBuffer toneBuffer(int channels, int frames, int rate) {
    AudioBuffer buffer(channels, frames);
    for (int channel = 0; channel < channels; ++channel) {
        std::ranges::copy(sine(toneHertz(channel), frames, 0.1, 0, rate), buffer.channel(channel).begin());
    }
    return buffer;
}

double decibels(double ratio) {
    return 20 * std::log10(ratio + 1e-30);
}

double rms(std::span<const float> samples) {
    double sum = 0;
    for (const double sample : samples) {
        sum += sample * sample;
    }
    return std::sqrt(sum / static_cast<double>(samples.size()));
}

double peak(std::span<const float> samples) {
    double largest = 0;
    for (const double sample : samples) {
        largest = std::isnan(sample) ? INFINITY : std::max(largest, std::abs(sample));
    }
    return largest;
}

double amplitudeAt(std::span<const float> samples, double hertz, int rate) {
    const auto count = static_cast<double>(samples.size());
    std::complex<double> sum;
    for (std::size_t index = 0; index < samples.size(); ++index) {
        const auto n = static_cast<double>(index);
        sum += std::polar(1 - std::cos(2 * pi * n / count), -2 * pi * hertz * n / rate) *
               static_cast<double>(samples[index]);
    }
    return 2 * std::abs(sum) / count;
}

double errorDecibels(ConstAudioView actual, ConstAudioView expected) {
    if (actual.channels() != expected.channels() || actual.frames() != expected.frames()) {
        return INFINITY;
    }
    double error = 0;
    double energy = 0;
    for (int channel = 0; channel < expected.channels(); ++channel) {
        for (int frame = 0; frame < expected.frames(); ++frame) {
            const double wanted = expected.channel(channel)[frame];
            error += std::pow(actual.channel(channel)[frame] - wanted, 2);
            energy += wanted * wanted;
        }
    }
    return decibels(std::sqrt(error / energy));
}

double clickDecibels(std::span<const float> samples) {
    // A windowed-sinc high-pass, flat from 2 kHz and over 100 dB down at 200 Hz.
    constexpr int kHalf = 192;
    constexpr double kCutoff = 2 * pi * 1500 / kRate;
    std::vector<double> taps;
    for (int n = -kHalf; n <= kHalf; ++n) {
        const double x = pi * n / kHalf;
        const double window =
            0.35875 + 0.48829 * std::cos(x) + 0.14128 * std::cos(2 * x) + 0.01168 * std::cos(3 * x);
        taps.push_back(n == 0 ? 1 - kCutoff / pi : -window * std::sin(kCutoff * n) / (pi * n));
    }
    double largest = 0;
    constexpr int kAtOnce = 8; // sums side by side are many times faster
    for (std::size_t start = 0;
         start + taps.size() <= samples.size() && samples.size() > taps.size() + kAtOnce; start += kAtOnce) {
        const float* first = &samples[std::min(start, samples.size() - taps.size() + 1 - kAtOnce)];
        std::array<double, kAtOnce> sums{};
        for (const double tap : taps) {
            for (int index = 0; index < kAtOnce; ++index) {
                sums[index] += tap * first[index];
            }
            ++first;
        }
        largest = std::max({largest, std::ranges::max(sums), -std::ranges::min(sums)});
    }
    return decibels(largest / peak(samples));
}

double balanceDecibels(ConstAudioView ears) {
    return decibels(rms(ears.channel(0)) / rms(ears.channel(1)));
}

int MemorySource::read(AudioView out) {
    if (beforeRead) {
        beforeRead(position_);
    }
    const int count = std::min(out.frames(), sound_.frames() - position_);
    copy(sound_.view().slice(position_, count), out);
    position_ += count;
    return count;
}

AudioBuffer readAll(FieldSource& source, int mostFrames) {
    std::vector<AudioBuffer> blocks;
    int total = 0;
    for (int count = 1; count > 0 && total < mostFrames; total += count) {
        AudioBuffer& block =
            blocks.emplace_back(source.shape().channels(), std::min(kRate / 3, mostFrames - total));
        count = source.read(block.view());
    }
    AudioBuffer all(source.shape().channels(), total);
    for (int done = 0, index = 0; done < total; done += blocks[index++].frames()) {
        copy(blocks[index].view().first(std::min(blocks[index].frames(), total - done)),
             all.view().from(done));
    }
    return all;
}

} // namespace periphon::test
