#include "engine/mix/stem.h"

#include "engine/sphere/orientation.h"

namespace periphon {

std::array<Lane<double>, kFaders.size()> Stem::usualFaders() {
    std::array<Lane<double>, kFaders.size()> lanes;
    std::ranges::transform(kFaders, lanes.begin(),
                           [](const FaderRange& range) { return Lane<double>{range.usual}; });
    return lanes;
}

Direction Stem::directionOf(int channel, int channels, double seconds) const {
    const Direction middle = direction.at(seconds);
    if (channels == 1) {
        return middle;
    }
    const double aside = std::min(180.0, lane(Fader::Width).at(seconds) * (channel < 2 ? 0.5 : 1.5));
    return Direction::of(Orientation::facing(middle).apply(
        Direction{Degrees(channel % 2 == 0 ? aside : -aside)}.unitVector()));
}

std::vector<double> Stem::keyTimes() const {
    std::vector<double> times;
    std::ranges::transform(direction.keys, std::back_inserter(times), &Key<Direction>::seconds);
    for (const Lane<double>& fader : faders) {
        std::ranges::transform(fader.keys, std::back_inserter(times), &Key<double>::seconds);
    }
    std::ranges::sort(times);
    times.erase(
        std::unique(times.begin(), times.end(), [](double a, double b) { return b - a < kKeyGrainSeconds; }),
        times.end());
    return times;
}

void Stem::moveKeys(double from, double to) {
    direction.moveKey(from, to);
    for (Lane<double>& fader : faders) {
        fader.moveKey(from, to);
    }
}

void Stem::eraseKeys(double from, double to) {
    direction.erase(from, to);
    for (Lane<double>& fader : faders) {
        fader.erase(from, to);
    }
}

} // namespace periphon
