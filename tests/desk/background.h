#pragma once

#include <QThread>

#include <functional>

namespace periphon::test {

/// A thread with an event loop, so that a simulated device runs on while the test waits.
class Background : public QObject {
public:
    Background() {
        moveToThread(&thread_);
        thread_.start();
    }
    ~Background() override {
        thread_.quit();
        thread_.wait();
    }

    void call(const std::function<void()>& work) {
        QMetaObject::invokeMethod(this, work,
                                  QThread::currentThread() == &thread_ ? Qt::DirectConnection
                                                                       : Qt::BlockingQueuedConnection);
    }

private:
    QThread thread_;
};

} // namespace periphon::test
