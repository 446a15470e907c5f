// A file as the engine takes it.
#pragma once

#include "engine/formats/info/media_info.h"
#include "tests/support/files.h"

namespace periphon::test {

/// An error below this many dB is only rounding.
constexpr double kSame = -100;

struct Opened {
    explicit Opened(const MediaRequest& request);
    /// `format` is a key such as "fuma+2".
    explicit Opened(const QString& file, const char* format = "");

    /// As ambiX, then any head-locked pair.
    AudioBuffer sound() const;
    /// "1st-order ambiX (guessed)", with "tagged" or "chosen" for the other bases.
    QString found() const;
    /// Sorted, and parted by spaces.
    QString warningCodes() const;
    QString message(const std::string& code) const;

    MediaInfo info;
};

/// The message that refuses it; empty if it opens.
QString refusalOf(const MediaRequest& request);

/// The weakest of the wanted tones over the strongest of any in the wrong channel, in dB. A channel with
/// no tone has 0 Hz.
double toneSeparation(ConstAudioView sound, const std::vector<double>& hertz);
std::vector<double> tonesOfChannels(int channels);

} // namespace periphon::test
