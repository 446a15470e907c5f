// Small inputs for deliveries, and what ffprobe finds in the results.
#pragma once

#include "tests/support/forge.h"
#include "tests/support/format_oracles.h"
#include "tests/support/program.h"

namespace periphon::test {

/// ffmpeg's arguments are parted by spaces, and name files in the scratch folder.
inline QString made(const QString& name, const QString& arguments) {
    ffmpeg(arguments.split(' ', Qt::SkipEmptyParts) + QStringList{name});
    return scratch(name);
}

inline Outcome delivered(const QString& arguments) {
    return periphonWith(arguments.split(' ', Qt::SkipEmptyParts) + QStringList{"--force"});
}

inline QJsonDocument probed(const QString& file) {
    return QJsonDocument::fromJson(
        run("ffprobe", {"-of", "json", "-show_streams", "-show_format", "-show_chapters", file}).output);
}

inline QByteArray timeStamp(double seconds) {
    return riffChunk(
        "bext", (QByteArray(338, 0) + littleEndian(std::llround(seconds * kRate), 8)).leftJustified(602, 0));
}

/// In seconds; negative if there is none.
inline double timeStampOf(const QString& file) {
    const QString samples = probed(file)["format"]["tags"]["time_reference"].toString();
    return samples.isEmpty() ? -1 : samples.toDouble() / kRate;
}

/// A second of noise from the left, with this peak in dB.
inline AudioBuffer fieldPeakingAt(double level) {
    Samples mono = noise(kRate);
    const double gain = std::pow(10, level / 20) / peak(mono);
    for (float& sample : mono) {
        sample = static_cast<float>(sample * gain);
    }
    return encode(mono, {60_deg, 20_deg}, 1);
}

/// With an EXIF segment, in either byte order.
inline QByteArray withOrientation(const QByteArray& jpeg, int orientation) {
    const auto number = orientation % 2 == 0 ? littleEndian : bigEndian;
    const QByteArray exif = QByteArray("Exif\0\0", 6) + (orientation % 2 == 0 ? "II" : "MM") + number(42, 2) +
                            number(8, 4) + number(1, 2) + number(0x112, 2) + number(3, 2) + number(1, 4) +
                            number(orientation, 2) + QByteArray(6, 0);
    return jpeg.first(2) + "\xFF\xE1" + bigEndian(exif.size() + 2, 2) + exif + jpeg.sliced(2);
}

/// A copy with zeros between two shares of its length.
inline QString zeroed(const QString& name, const QString& file, double from, double to) {
    QByteArray bytes = readBytes(file);
    const auto at = [&](double share) {
        return bytes.begin() + std::llround(share * static_cast<double>(bytes.size()));
    };
    std::fill(at(from), at(to), 0);
    return writeBytes(name, bytes);
}

} // namespace periphon::test
