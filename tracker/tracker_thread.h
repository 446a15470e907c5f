#pragma once

#include <QSemaphore>
#include <QThread>

namespace periphon {

/// Starts at once, but runs its event loop only once released: by then there has to be an application.
class TrackerThread final : public QThread {
public:
    TrackerThread() { start(); }
    ~TrackerThread() override { finish(); }

    void release() { released_.release(); }
    void finish() {
        requestInterruption();
        quit();
        release();
        wait();
    }

private:
    void run() override {
        released_.acquire();
        if (!isInterruptionRequested()) {
            exec();
        }
    }

    QSemaphore released_;
};

} // namespace periphon
