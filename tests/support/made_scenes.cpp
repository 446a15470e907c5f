#include "tests/support/made_scenes.h"

#include "tests/support/format_oracles.h"

#include <numeric>
#include <random>

namespace periphon::test {
namespace {

constexpr int kDiffuseWaves = 32;

void amplify(AudioView sound, double decibels) {
    const auto gain = static_cast<float>(std::pow(10, decibels / 20));
    for (int channel = 0; channel < sound.channels(); ++channel) {
        std::ranges::for_each(sound.channel(channel), [gain](float& sample) { sample *= gain; });
    }
}

Samples dulled(Samples samples, float pole) {
    std::partial_sum(samples.begin(), samples.end(), samples.begin(),
                     [pole](float last, float next) { return pole * last + next; });
    return samples;
}

class SceneMaker {
public:
    SceneMaker(int order, unsigned seed, int frames)
        : random_(seed), order_(order), frames_(frames), field_((order + 1) * (order + 1), frames) {}

    AudioBuffer make(SceneKind kind) {
        using enum SceneKind;
        if (kind == Noises) {
            addSteadyNoises();
            return field_;
        }
        const bool isFlat = kind == Horizontal;
        if (kind != Ambience || chance(0.5)) {
            addSources(isFlat);
        }
        const bool isMixed = kind > Microphone;
        if (kind == Room || kind == Microphone || (isMixed && chance(0.5))) {
            addRoom(between(-15, 12), isFlat);
        }
        if (kind == Ambience || (kind != Dry && chance(0.3))) {
            addAmbience(kind == Ambience ? between(0, 15) : between(-30, -5), isFlat);
        }
        treat(kind);
        amplify(field_.view(), between(-25, 0));
        return field_;
    }

private:
    // The standard's distributions differ between libraries.
    double between(double low, double high) {
        return low + (high - low) * static_cast<double>(random_() % 100'000) / 100'000;
    }
    bool chance(double share) { return between(0, 1) < share; }
    Samples hiss() { return noise(frames_, random_()); }

    static Samples atLevel(Samples samples, double decibels) {
        amplify({samples.data(), 1, static_cast<int>(samples.size()), 0},
                decibels - 26 - test::decibels(rms(samples) + 1e-9));
        return samples;
    }

    /// Noise of some colour, or notes with partials; steady, or in bursts.
    Samples anySound() {
        Samples samples(frames_);
        if (chance(0.35)) {
            const int length = chance(0.3) ? frames_ : static_cast<int>(between(0.1, 0.3) * kRate);
            for (int start = 0; start < frames_; start += length) {
                const double hertz = 80 * std::pow(2, between(0, 3));
                for (int partial = static_cast<int>(between(3, 12)); partial > 0; --partial) {
                    addScaled(sine(hertz * partial, std::min(length, frames_ - start), 1, between(0, 6)),
                              1.0F / partial, std::span(samples).subspan(start));
                }
            }
        } else {
            const double darkness = between(0, 2);
            samples = dulled(hiss(), static_cast<float>(1 - std::pow(10, -darkness)));
        }
        if (chance(0.6)) {
            const Samples envelope = sine(between(2, 6), frames_, 1, between(0, 6));
            std::ranges::transform(samples, envelope, samples.begin(),
                                   [](float sample, float gain) { return sample * std::max(0.0F, gain); });
        }
        return samples;
    }

    void add(std::span<const float> mono, const Direction& direction, double gain = 1, int start = 0) {
        const Gains gains = ambixGains(direction, order_);
        for (int channel = 0; channel < field_.channels(); ++channel) {
            addScaled(mono, static_cast<float>(gain * gains[channel]),
                      field_.channel(channel).subspan(start));
        }
    }

    void addSources(bool isFlat) {
        const double height = isFlat ? 0 : chance(0.4) ? 1 : 0.35; // the sine of the greatest elevation
        const double width = chance(0.3) ? 60 : 180;
        for (int count = static_cast<int>(between(1, 7)); count > 0; --count) {
            const Samples mono = atLevel(anySound(), between(-12, 0));
            const Degrees azimuth(between(-width, width));
            const Degrees elevation = Degrees::fromRadians(std::asin(between(-height, height)));
            const double travel = chance(0.2) ? between(-90, 90) : 0;
            const int step = travel != 0 ? 1000 : frames_;
            for (int start = 0; start < frames_; start += step) {
                add(std::span(mono).subspan(start, std::min(step, frames_ - start)),
                    {azimuth + Degrees(travel * start / frames_), elevation}, 1, start);
            }
        }
    }

    /// Of one colour, so that none ever sounds alone.
    void addSteadyNoises() {
        const auto pole = static_cast<float>(between(0, 0.95));
        for (int count = static_cast<int>(between(2, 9)); count > 0; --count) {
            const Samples mono = atLevel(dulled(hiss(), pole), between(-12, -6));
            add(mono, {Degrees(between(-180, 180)), Degrees::fromRadians(std::asin(between(-1, 1)))});
        }
    }

    static Direction onSpiral(int wave, double height) {
        return {Degrees(137.5 * wave),
                Degrees::fromRadians(std::asin(height * ((2.0 * wave + 1) / kDiffuseWaves - 1)))};
    }

    Samples echoesOf(const Samples& dry) {
        Samples wet(frames_);
        for (int echo = 0; echo < 4; ++echo) {
            const auto delay = static_cast<int>(between(0.003, 0.25) * kRate) % frames_;
            const float gain = chance(0.5) ? 0.5F : -0.5F;
            addScaled(std::span(dry).first(frames_ - delay), gain, std::span(wet).subspan(delay));
            addScaled(std::span(dry).last(delay), gain, wet);
        }
        return wet;
    }

    void addRoom(double decibels, bool isFlat) {
        const Samples dry(field_.channel(0).begin(), field_.channel(0).end());
        const double height = isFlat ? 0 : between(0.7, 1);
        for (int wave = 0; wave < kDiffuseWaves; ++wave) {
            add(echoesOf(dry), onSpiral(wave, height),
                std::pow(10, decibels / 20) / std::sqrt(kDiffuseWaves));
        }
    }

    void addAmbience(double decibels, bool isFlat) {
        const Samples air = atLevel(dulled(hiss(), static_cast<float>(between(0.5, 0.99))), decibels - 6);
        const double height = isFlat ? 0 : between(0.5, 1);
        for (int wave = 0; wave < kDiffuseWaves; ++wave) {
            add(echoesOf(air), onSpiral(wave, height), 1 / std::sqrt(kDiffuseWaves));
        }
    }

    /// Ill-matched channels, a loss or a lift of treble in the directions, their own noise, and perhaps wind.
    void spoilAsAMicrophone() {
        const double level = decibels(rms(field_.channel(0))) + 26;
        const double calibration = between(-1, 1);
        const auto tilt = static_cast<float>(between(-0.3, 0.3));
        const bool isWindy = chance(0.3);
        for (int channel = 1; channel < field_.channels(); ++channel) {
            const std::span<float> samples = field_.channel(channel);
            std::adjacent_difference(samples.begin(), samples.end(), samples.begin(),
                                     [tilt](float now, float last) { return now + tilt * (now - last); });
            addScaled(field_.channel(0), static_cast<float>(between(-0.05, 0.05)), samples);
            amplify(field_.view().channelRange(channel, 1),
                    calibration + between(-0.7, 0.7) - (channel > 3 ? 2 : 0));
            addScaled(atLevel(hiss(), level + between(-40, -25)), 1, samples);
            if (isWindy) {
                addScaled(atLevel(dulled(dulled(hiss(), 0.996F), 0.996F), level + between(-10, 3)), 1,
                          samples);
            }
        }
    }

    void treat(SceneKind kind) {
        const AudioView all = field_.view();
        const Samples pressure(all.channel(0).begin(), all.channel(0).end());
        const double level = decibels(rms(pressure)) + 26;
        if (kind == SceneKind::Microphone) {
            spoilAsAMicrophone();
        } else if (kind == SceneKind::Widened) {
            const int count = chance(0.3) ? 1 : all.channels() - 1; // left and right alone, or all directions
            amplify(all.channelRange(1, count), between(0.5, 4));
        } else if (kind == SceneKind::BoostedW) {
            amplify(all.channelRange(0, 1), between(1, 9));
        } else if (kind == SceneKind::VoiceInW) {
            addScaled(atLevel(anySound(), level + between(-6, 20)), 1, all.channel(0));
        } else if (kind ==
                   SceneKind::PlainReverb) { // a reverb that knows no ambisonics, equal in every channel
            const auto gain = static_cast<float>(std::pow(10, between(-20, -3) / 20));
            for (int channel = 0; channel < all.channels(); ++channel) {
                addScaled(echoesOf(pressure), gain, all.channel(channel));
            }
        } else if (kind == SceneKind::WideStereo) { // its sides are partly out of phase
            const Samples left = atLevel(anySound(), level + between(-10, 3));
            Samples right = echoesOf(left);
            addScaled(left, static_cast<float>(between(-1, 0)), right);
            const Degrees side(between(30, 90));
            add(left, {side});
            add(right, {-side}, 0.8);
        } else if (kind == SceneKind::LineUpFirst) {
            const Samples tone = sine(1000.0, static_cast<int>(between(0.1, 0.6) * frames_), 0.125);
            for (int channel = 0; channel < all.channels(); ++channel) {
                std::ranges::copy(tone, all.channel(channel).begin());
            }
        }
    }

    std::mt19937 random_;
    int order_;
    int frames_;
    AudioBuffer field_;
};

} // namespace

AudioBuffer madeScene(SceneKind kind, int order, unsigned seed, int frames) {
    return SceneMaker(order, seed, frames).make(kind);
}

AudioBuffer inFormat(ConstAudioView ambix, const std::string& format, double pressure) {
    const int channels = format == "a-format" ? 4 : ambix.channels();
    AudioBuffer sound(channels, ambix.frames());
    const Direction any{37_deg, 21_deg};
    for (int channel = 0; channel < channels; ++channel) {
        if (format == "a-format") {
            const Vector3 axis = std::array<Vector3, 4>{{{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}}}
                                     .at(channel)
                                     .normalised() *
                                 (1 - pressure);
            for (int acn = 0; const double gain : {pressure, axis.y, axis.z, axis.x}) {
                addScaled(ambix.channel(acn++), static_cast<float>(gain), sound.channel(channel));
            }
            continue;
        }
        const char letter = std::string_view("WXYZRSTUVKLMNOPQ").at(channel);
        const int acn =
            format == "fuma" ? static_cast<int>(std::string_view("WYZXVTRSUQOMKLNP").find(letter)) : channel;
        const double gain = format == "fuma" ? fumaGains(any, {letter}).front()
                                             : (format == "n3d" ? n3dGains : ambixGains)(any, 3).at(acn);
        addScaled(ambix.channel(acn), static_cast<float>(gain / textbookHarmonic(acn, any)),
                  sound.channel(channel));
    }
    return sound;
}

} // namespace periphon::test
