#include "tests/support/format_oracles.h"

#include <map>

namespace periphon::test {

using std::cos, std::pow, std::sin, std::sqrt;

Gains ambixGains(const Direction& direction, int order) {
    Gains gains;
    for (int acn = 0; acn < (order + 1) * (order + 1); ++acn) {
        gains.push_back(textbookHarmonic(acn, direction));
    }
    return gains;
}

Gains n3dGains(const Direction& direction, int order) {
    Gains gains = ambixGains(direction, order);
    for (std::size_t acn = 0; acn < gains.size(); ++acn) {
        gains[acn] *= sqrt(2 * std::floor(sqrt(acn)) + 1);
    }
    return gains;
}

Gains fumaGains(const Direction& direction, const std::string& letters) {
    const double a = direction.azimuth.radians();
    const double e = direction.elevation.radians();
    const double c = cos(e);
    const double s = sin(e);
    const double lm = sqrt(135.0 / 256) * c * (5 * s * s - 1);
    const double no = sqrt(27.0 / 4) * s * c * c;
    const std::map<char, double> all{{'W', sqrt(0.5)},
                                     {'X', cos(a) * c},
                                     {'Y', sin(a) * c},
                                     {'Z', s},
                                     {'R', (3 * s * s - 1) / 2},
                                     {'S', cos(a) * sin(2 * e)},
                                     {'T', sin(a) * sin(2 * e)},
                                     {'U', cos(2 * a) * c * c},
                                     {'V', sin(2 * a) * c * c},
                                     {'K', s * (5 * s * s - 3) / 2},
                                     {'L', cos(a) * lm},
                                     {'M', sin(a) * lm},
                                     {'N', cos(2 * a) * no},
                                     {'O', sin(2 * a) * no},
                                     {'P', cos(3 * a) * pow(c, 3)},
                                     {'Q', sin(3 * a) * pow(c, 3)}};
    Gains gains;
    std::ranges::transform(letters, std::back_inserter(gains), [&](char letter) { return all.at(letter); });
    return gains;
}

Gains tbeGains(const Direction& direction) {
    const Gains f = fumaGains(direction, "YXZUVTS");
    constexpr double kFirst = 0.488603;
    constexpr double kSecond = 0.546274;
    return {kFirst,          -kFirst * f[0],  kFirst * f[1],   kFirst * f[2],
            -kSecond * f[3], -kSecond * f[4], -kSecond * f[5], kSecond * f[6]};
}

Gains legacyTbeGains(const Direction& direction) {
    const Gains acn = ambixGains(direction, 2);
    constexpr double kFirst = 0.486968;
    constexpr double kSecond = 0.630957;
    return {kFirst * acn[0],   -kFirst * acn[1],  kFirst * acn[3],   0.344747 * acn[2] + 0.445656 * acn[6],
            -kSecond * acn[8], -kSecond * acn[4], -kSecond * acn[5], kSecond * acn[7]};
}

Gains capsuleGains(const Direction& direction) {
    Gains gains;
    for (const Vector3 capsule : {Vector3{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}}) {
        gains.push_back(0.5 + 0.5 * capsule.normalised().dot(direction.unitVector()));
    }
    return gains;
}

AudioBuffer scene(const std::function<Gains(const Direction&)>& gainsOf, int frames) {
    AudioBuffer sound(static_cast<int>(gainsOf({}).size()), frames);
    unsigned seed = 20;
    for (const Direction source : {Direction{37_deg, 21_deg}, {-113_deg, -33_deg}, {161_deg, 52_deg}}) {
        const Samples mono = noise(frames, ++seed);
        const Gains gains = gainsOf(source);
        for (int channel = 0; channel < sound.channels(); ++channel) {
            addScaled(mono, static_cast<float>(gains[channel] / 3), sound.channel(channel));
        }
    }
    return sound;
}

AudioBuffer ambixScene(int order, int frames) {
    return scene([order](const Direction& direction) { return ambixGains(direction, order); }, frames);
}

AudioBuffer fumaScene(const std::string& letters, int frames) {
    return scene([&](const Direction& direction) { return fumaGains(direction, letters); }, frames);
}

AudioBuffer stacked(ConstAudioView first, ConstAudioView second) {
    AudioBuffer both(first.channels() + second.channels(), std::max(first.frames(), second.frames()));
    copy(first, both.view());
    copy(second, both.view().channelRange(first.channels(), second.channels()));
    return both;
}

AudioBuffer summed(AudioBuffer first, const AudioBuffer& second) {
    for (int channel = 0; channel < second.channels(); ++channel) {
        std::ranges::transform(first.channel(channel), second.channel(channel),
                               first.channel(channel).begin(), std::plus());
    }
    return first;
}

AudioBuffer picked(ConstAudioView sound, const std::vector<int>& channels) {
    AudioBuffer some(static_cast<int>(channels.size()), sound.frames());
    for (int channel = 0; channel < some.channels(); ++channel) {
        copy(sound.channelRange(channels[channel], 1), some.view().channelRange(channel, 1));
    }
    return some;
}

AudioBuffer without(AudioBuffer sound, const std::vector<int>& channels) {
    for (const int channel : channels) {
        silence(sound.view().channelRange(channel, 1));
    }
    return sound;
}

} // namespace periphon::test
