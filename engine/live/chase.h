#pragma once

#include "engine/live/daw_codes.h"

#include <mutex>

namespace periphon {

/// Where in the film a DAW is. Any thread but the audio thread may call it.
class Chase {
public:
    struct Alignment {
        std::optional<Timecode> start; ///< the DAW's time at the first frame
        double offsetSeconds = 0;      ///< how much later the picture is shown
        double delaySeconds = 0;       ///< of a live sound, for which a moving picture waits
    };

    struct Lead {
        double seconds = 0; ///< within the film
        bool isRunning = false;
        bool isOutside = false; ///< so the first or the last frame is shown
        Timecode dawTime;
        Timecode start;
        bool isStartAGuess = false;
    };

    void setFilm(const Timebase& timebase, double duration);
    void align(const Alignment& alignment);
    void hear(const DawTime& time, Clock::time_point at);
    /// Stops following the DAW until its next message.
    void release();
    std::optional<Lead> at(Clock::time_point time) const;

private:
    mutable std::mutex mutex_;
    Timebase film_;
    double duration_ = 0;
    Alignment alignment_;
    std::optional<DawTime> last_;
    Clock::time_point heardAt_;
    double steadied_ = 0; // the DAW's seconds at `heardAt_`, with the jitter of their arrival taken out
    double runStart_ = 0; // the DAW's seconds where it last began to play, or jumped to
};

} // namespace periphon
