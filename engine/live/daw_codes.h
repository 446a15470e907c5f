// The ways in which a DAW tells its time.
#pragma once

#include "engine/base/timecode.h"
#include "engine/live/input_ring.h"

#include <array>
#include <functional>
#include <memory>
#include <span>
#include <string_view>

struct LTCDecoder;

namespace periphon {

struct DawTime {
    double seconds = 0; ///< of timecode: its frames over its base, whatever their true rate
    bool isRunning = false;
    int base = 0; ///< 0 for plain seconds
    bool isDropFrame = false;

    static DawTime of(const Timecode& code, int base, double framesMore, bool isRunning) {
        return {(static_cast<double>(code.frame(base)) + framesMore) / base, isRunning, base,
                code.isDropFrame};
    }
};

/// Receives the DAW's time, and the moment at which that time was valid.
using DawListener = std::function<void(const DawTime&, Clock::time_point)>;

/// MIDI time code: quarter frames, full frames, and the locate of MIDI machine control.
class MtcReader {
public:
    std::optional<DawTime> read(std::span<const std::uint8_t> message, Clock::time_point at);

private:
    std::optional<DawTime> readQuarter(int piece, int nibble);

    std::array<int, 8> nibbles_{};
    int lastPiece_ = -2;
    int run_ = 0; // pieces in a row; negative if they count down
    std::optional<DawTime> now_;
    Clock::time_point lastAt_;
};

/// REAPER's default OSC pattern.
class ReaperReader {
public:
    std::optional<DawTime> read(std::string_view address, double value, Clock::time_point at);

private:
    std::optional<bool> isPlaying_; // unknown if it was started before this program
    std::optional<double> seconds_;
    Clock::time_point lastAt_;
};

/// Linear timecode on one channel of a live input.
class LtcReader {
public:
    LtcReader(const InputRing& ring, int channel, DawListener hear);

    /// Decodes what has come since the last call.
    void readOn();

private:
    void restart();

    const InputRing& ring_;
    int channel_;
    DawListener hear_;
    std::shared_ptr<LTCDecoder> decoder_;
    std::int64_t position_;
    std::int64_t decodedAt_ = 0;
    std::int64_t lastFrame_ = -10;
};

} // namespace periphon
