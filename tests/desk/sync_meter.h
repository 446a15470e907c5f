#pragma once

#include "tests/desk/desk.h"

namespace periphon::test {

/// Watches the middle of the view for flashes and the recording for clicks, from outside the program.
class SyncMeter {
public:
    struct Event {
        Clock::time_point heardAt;
        double pictureLateSeconds; ///< of the flash nearest to the click
    };

    SyncMeter(const Screen& screen, const Recorder& recorder);
    ~SyncMeter();

    /// Stops watching, and returns an event for each click.
    std::vector<Event> finish();

private:
    void watch(const QImage& live);

    const Recorder& recorder_;
    int firstFrame_;
    std::vector<Clock::time_point> flashes_;
    std::atomic<bool> stopping_ = false;
    std::thread thread_;
};

} // namespace periphon::test
