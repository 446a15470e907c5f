// SMPTE timecode, drop-frame included.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace periphon {

/// The longest time in a file or on a timeline: over eleven days.
constexpr double kLongestSeconds = 1e6;
/// Matroska rounds timestamps to this step, the coarsest of any container.
constexpr double kTimestampRoundingSeconds = 0.001;

struct Timecode {
    int hours = 0;
    int minutes = 0;
    int seconds = 0;
    int frames = 0;
    bool isDropFrame = false;

    /// Parses "01:00:02:03", with a semicolon for drop-frame. As in a video editor, other punctuation may
    /// separate the fields, the last field is the frames, and "1000203" means the same.
    static std::optional<Timecode> fromText(const std::string& text);
    /// `base`, here and below, is the frame rate rounded to a whole number.
    static Timecode ofFrame(std::int64_t frame, int base, bool isDropFrame);

    /// A timecode that drop-frame skips gives the next existing frame.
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
    /// Seconds from the film's start; negative for an earlier timecode.
    double secondsOf(Timecode code) const;
};

} // namespace periphon
