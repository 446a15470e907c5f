#pragma once

#include "app/background.h"
#include "tracker/tracker_thread.h"

#include <QThreadPool>

#include <latch>

namespace periphon {

/// The threads that must keep up with the sound. They start at once and stay, so that they and the threads
/// that they start keep the priority of that moment.
class Workers {
public:
    Workers() {
        pool_.setMaxThreadCount(kThreads);
        pool_.setExpiryTimeout(-1);
        const auto allStarted = std::make_shared<std::latch>(kThreads);
        for (int thread = 0; thread < kThreads; ++thread) {
            runOn(pool_, [allStarted] { allStarted->arrive_and_wait(); });
        }
    }

    /// Where sound is opened and filters are designed.
    QThreadPool& sound() { return pool_; }
    TrackerThread& tracker() { return tracker_; }

private:
    static constexpr int kThreads = 4; // a load from a stalled drive must not block the next load

    QThreadPool pool_;
    TrackerThread tracker_;
};

} // namespace periphon
