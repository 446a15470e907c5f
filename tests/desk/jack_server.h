#pragma once

#include "tests/desk/daemon.h"
#include "tests/support/files.h"

#include <QDir>
#include <QLockFile>

#include <unistd.h>

namespace periphon::test {

/// A private JACK server with no hardware. Making it points this process, and all that it starts, at it.
class JackServer {
public:
    explicit JackServer(const QString& prefix = {}) {
        name_.prepend(prefix);
        qputenv("JACK_DEFAULT_SERVER", name_.toUtf8());
        start();
    }
    /// A test that runs beside this one may take the name next.
    ~JackServer() { qputenv("JACK_DEFAULT_SERVER", "none"); }

    void start() {
        server_.setStandardErrorFile(QProcess::nullDevice());
        server_.start("jackd", {"-n", name_, "-d", "dummy", "-r", "48000", "-p", "512"});
        if (run("jack_wait", {"-w", "-t", "30"}).status != 0) {
            qFatal("JACK does not start");
        }
    }
    void stop() { server_.end(SIGTERM); }

private:
    /// JACK has room for eight names, and frees that of a killed server only when it is used again.
    QString takeName() {
        for (int number = 0; number < 8; ++number) {
            QString name = QString("periphon-test-%1").arg(number);
            lock_.emplace(QDir::temp().filePath(QString("%1.%2.lock").arg(name).arg(getuid())));
            lock_->setStaleLockTime(0);
            if (lock_->tryLock()) {
                return name;
            }
        }
        qFatal("Too many JACK servers are running");
    }

    std::optional<QLockFile> lock_;
    QString name_ = takeName();
    Daemon server_;
};

} // namespace periphon::test
