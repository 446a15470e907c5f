// SMPTE timecode, drop-frame included.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace periphon {

/// No time in a file or on a timeline lies beyond this, which is over eleven days.
constexpr double kLongestSeconds = 1e6;
/// Containers round the time of a frame, Matroska to this.
constexpr double kTimestampRoundingSeconds = 0.001;

struct Timecode {
    int hours = 0;
    int minutes = 0;
    int seconds = 0;
    int frames = 0;
    bool isDropFrame = false;

    /// "01:00:02:03", with a semicolon for drop-frame. As in an editor, any marks may part the numbers, they
    /// count from the right, and "1000203" is the same.
    static std::optional<Timecode> fromText(const std::string& text);
    /// `base` is the number of frames that a second is counted to, here and below.
    static Timecode ofFrame(std::int64_t frame, int base, bool isDropFrame);

    /// A label that drop-frame leaves out stands for the next that there is.
    std::int64_t frame(int base) const;
    bool fits(int base) const { return hours < 24 && minutes < 60 && seconds < 60 && frames < base; }
    std::string text() const;
    bool operator==(const Timecode&) const = default;
};

/// The frame that is showing at a time, counting from 0.
std::int64_t frameAt(double seconds, double frameRate);

/// How a film's frames are labelled.
struct Timebase {
    double frameRate = 25;
    std::optional<Timecode> start; ///< the file's own

    int base() const;
    bool dropsFrames() const { return start && start->isDropFrame && base() % 30 == 0; }
    Timecode at(double seconds) const;
    /// From the film's start, so negative before it.
    double secondsOf(Timecode code) const;
};

} // namespace periphon
