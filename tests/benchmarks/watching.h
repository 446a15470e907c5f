// What the benchmarks of the player can see of it from outside.
#pragma once

#include "tests/desk/sound_server.h"
#include "tests/support/files.h"

#include <QDir>
#include <QRegularExpression>

namespace periphon::test {

inline void waitForSound(const Recorder& recorder) {
    if (!eventually([&] { return peak(recorder.listen(0.5).channel(0)) > 0.01; })) {
        qFatal("The player is silent");
    }
}

/// Of the threads whose names begin so.
inline double processorSecondsOf(const Daemon& process, const QByteArray& name) {
    double seconds = 0;
    const QDir threads(QString("/proc/%1/task").arg(process.processId()));
    for (const QString& thread : threads.entryList(QDir::Dirs | QDir::NoDotAndDotDot)) {
        if (readBytes(threads.filePath(thread + "/comm")).startsWith(name)) {
            seconds += readBytes(threads.filePath(thread + "/schedstat")).split(' ').first().toDouble() / 1e9;
        }
    }
    return seconds;
}

inline int megabytesOf(const Daemon& process, const QString& field) {
    const QString status = readBytes(QString("/proc/%1/status").arg(process.processId()));
    return QRegularExpression(field + R"(:\s*(\d+))").match(status).captured(1).toInt() / 1024;
}

} // namespace periphon::test
