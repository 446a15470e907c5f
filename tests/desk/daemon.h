#pragma once

#include <QProcess>
#include <QThread>

#include <chrono>
#include <csignal>

#include <sys/prctl.h>

namespace periphon::test {

/// A program that runs beside the test, and ends with it even if the test crashes.
class Daemon : public QProcess {
public:
    Daemon() {
        setChildProcessModifier([] { prctl(PR_SET_PDEATHSIG, SIGKILL); });
    }
    ~Daemon() override { end(SIGTERM); }

    void send(int signal) {
        if (processId() > 0) {
            ::kill(static_cast<pid_t>(processId()), signal);
        }
    }
    void end(int signal) {
        send(signal);
        send(SIGCONT);
        if (state() != NotRunning && !waitForFinished(3000)) {
            kill();
            waitForFinished();
        }
    }
};

/// The limit only ends a test that has already failed; nothing is timed by it.
template <typename Condition>
bool eventually(Condition condition, std::chrono::seconds limit = std::chrono::seconds(30)) {
    for (const auto end = std::chrono::steady_clock::now() + limit; std::chrono::steady_clock::now() < end;
         QThread::msleep(20)) {
        if (condition()) {
            return true;
        }
    }
    return false;
}

} // namespace periphon::test
