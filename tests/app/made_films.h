// Small films, sounds and projects, for the tests of what a film means in the window and in the commands.
#pragma once

#include "tests/support/forge.h"
#include "tests/support/format_oracles.h"
#include "tests/support/program.h"

namespace periphon::test {

constexpr double kOneHour = 3600;

/// A grey sphere with no sound.
inline QString greyFilm(const QString& name, double seconds, const QString& timecode = "01:00:00:00",
                        int rate = 25) {
    ffmpeg({"-y", "-f", "lavfi", "-i",
            QString("color=gray:128x64:rate=%1:duration=%2").arg(rate).arg(seconds), "-pix_fmt", "yuv420p",
            "-timecode", timecode, scratch(name)});
    return scratch(name);
}

/// The grey sphere with this sound in it.
inline QString greyFilm(const QString& name, const AudioBuffer& sound) {
    const QString silent = greyFilm("silent-" + name, static_cast<double>(sound.frames()) / kRate);
    ffmpeg({"-y", "-i", silent, "-i", writeWave("own-" + name + ".wav", sound.view()), "-c:v", "copy", "-c:a",
            "pcm_f32le", scratch(name)});
    return scratch(name);
}

/// A broadcast WAV that starts at this time of day.
inline QString stampedWave(const QString& name, const AudioBuffer& sound, double seconds) {
    const QByteArray reference = littleEndian(std::llround(seconds * kRate), 8);
    return writeWave(name, sound.view(),
                     riffChunk("bext", (QByteArray(338, 0) + reference).leftJustified(602, 0)));
}

/// Silent but for one sample.
inline AudioBuffer clickAt(double seconds, double length, int order = 1) {
    Samples sound(std::llround(length * kRate));
    sound.at(std::llround(seconds * kRate)) = 0.5;
    return encode(sound, {30_deg, 10_deg}, order);
}

inline double secondsOfPeak(std::span<const float> sound) {
    return static_cast<double>(
               std::ranges::max_element(sound, {}, [](float sample) { return std::abs(sample); }) -
               sound.begin()) /
           kRate;
}

/// What `convert` makes of it, in ambiX. Empty if that is refused.
inline AudioBuffer converted(const QStringList& arguments, int channels = 4) {
    const Outcome outcome =
        periphonWith(QStringList{"convert", "--as", "ambix", "-o", "converted.wav", "--force"} + arguments);
    return outcome.status == 0 ? readSound(scratch("converted.wav"), channels) : AudioBuffer(channels, 0);
}

inline QStringList warningCodesOf(const QStringList& arguments) {
    QStringList codes;
    for (const QJsonValueRef warning : jsonOf(QStringList{"info"} + arguments)["warnings"].toArray()) {
        codes << warning.toObject()["code"].toString();
    }
    return codes;
}

} // namespace periphon::test
