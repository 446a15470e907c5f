#include "tests/support/level_oracles.h"

#include "tests/support/files.h"
#include "tests/support/format_oracles.h"

#include <numbers>

namespace periphon::test {

PeerLoudness plainLoudnessByFfmpeg(ConstAudioView channels) {
    // The filter weighs what it takes for surround channels more, so all get names of the front or the top.
    const QString layout =
        QStringList{"FL", "FR", "FC", "FLC", "FRC", "TFL"}.mid(0, channels.channels()).join('+');
    const QByteArray printed = ffmpeg({"-f", "f32le", "-ar", QString::number(kRate), "-ch_layout", layout,
                                       "-i", writeBytes("feeds.raw", floatBytes(channels)), "-af",
                                       "ebur128=metadata=1,ametadata=print:file=-", "-f", "null", "-"});
    PeerLoudness loudness;
    for (const QByteArray& line : printed.split('\n')) {
        const double value = line.mid(line.indexOf('=') + 1).toDouble();
        if (line.startsWith("lavfi.r128.I=")) {
            loudness.integrated = value;
        } else if (line.startsWith("lavfi.r128.LRA=")) {
            loudness.range = value;
        } else if (line.startsWith("lavfi.r128.M=")) {
            loudness.momentaryMax = std::max(loudness.momentaryMax, value);
        } else if (line.startsWith("lavfi.r128.S=")) {
            loudness.shortTermMax = std::max(loudness.shortTermMax, value);
        }
    }
    return loudness;
}

PeerLoudness loudnessByFfmpeg(ConstAudioView ambix) {
    constexpr std::array<std::array<float, 4>, 4> kSigns{
        {{1, 1, 1, 1}, {1, -1, -1, 1}, {1, 1, -1, -1}, {1, -1, 1, -1}}};
    AudioBuffer feeds(4, ambix.frames());
    for (int feed = 0; feed < 4; ++feed) {
        for (int acn = 0; acn < 4; ++acn) {
            for (int frame = 0; frame < ambix.frames(); ++frame) {
                feeds.channel(feed)[frame] +=
                    std::numbers::sqrt2_v<float> / 4 * kSigns[feed][acn] * ambix.channel(acn)[frame];
            }
        }
    }
    const int order = static_cast<int>(std::sqrt(ambix.channels()));
    const int pair = ambix.channels() - order * order;
    return plainLoudnessByFfmpeg(stacked(feeds.view(), ambix.channelRange(order * order, pair)).view());
}

double slowTruePeakDecibels(ConstAudioView sound) {
    constexpr int kReach = 64;
    double highest = 0;
    for (int phase = 0; phase < 16; ++phase) {
        std::vector<double> taps;
        for (int tap = -kReach; tap <= kReach; ++tap) {
            const double x = std::numbers::pi * (tap - phase / 16.0);
            taps.push_back(x == 0 ? 1 : std::sin(x) / x * std::pow(std::cos(x / (2 * kReach + 2)), 2));
        }
        for (int channel = 0; channel < sound.channels(); ++channel) {
            Samples padded(2 * kReach + sound.frames());
            std::ranges::copy(sound.channel(channel), padded.begin() + kReach);
            for (int frame = 0; frame < sound.frames(); ++frame) {
                highest = std::max(highest, std::abs(std::inner_product(taps.begin(), taps.end(),
                                                                        padded.begin() + frame, 0.0)));
            }
        }
    }
    return decibels(highest);
}

} // namespace periphon::test
