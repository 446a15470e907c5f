#pragma once

#include "tracker/tracker_thread.h"

#include <QThreadPool>

namespace periphon {

/// The threads that must keep up with the sound. They start at once and stay, so that they and the threads
/// that they start keep the priority of that moment.
class Workers {
public:
    Workers() {
        pool_.setMaxThreadCount(1);
        pool_.setExpiryTimeout(-1);
        pool_.start([] {});
    }

    /// Where sound is opened and filters are designed, in the order asked for.
    QThreadPool* sound() { return &pool_; }
    TrackerThread& tracker() { return tracker_; }

private:
    QThreadPool pool_;
    TrackerThread tracker_;
};

} // namespace periphon
