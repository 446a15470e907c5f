#pragma once

#include "tests/desk/daemon.h"
#include "tests/support/files.h"

#include <QCoreApplication>

namespace periphon::test {

/// A private JACK server with no hardware. Making it points this process, and all that it starts, at it.
class JackServer {
public:
    JackServer() {
        qputenv("JACK_DEFAULT_SERVER", name_.toUtf8());
        start();
    }

    void start() {
        server_.setStandardErrorFile(QProcess::nullDevice());
        server_.start("jackd", {"-n", name_, "-d", "dummy", "-r", "48000", "-p", "512"});
        if (run("jack_wait", {"-w", "-t", "30"}).status != 0) {
            qFatal("JACK does not start");
        }
    }
    void stop() { server_.end(SIGTERM); }

private:
    QString name_ = QString("periphon-%1").arg(QCoreApplication::applicationPid());
    Daemon server_;
};

} // namespace periphon::test
