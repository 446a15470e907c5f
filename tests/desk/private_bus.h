#pragma once

#include "tests/desk/daemon.h"

#include <QFile>
#include <QTemporaryDir>

namespace periphon::test {

/// A D-Bus on which all is allowed. Making it points `variable` at it, for this process and all that it
/// starts.
class PrivateBus {
public:
    explicit PrivateBus(const char* variable) : variable_(variable) {
        QFile rules(folder_.filePath("bus.conf"));
        if (!rules.open(QIODevice::WriteOnly)) {
            qFatal("The bus's rules cannot be written");
        }
        rules.write(
            "<busconfig><listen>" + address().toUtf8() +
            "</listen><auth>EXTERNAL</auth><policy context='default'>"
            "<allow own='*'/><allow send_destination='*'/><allow receive_sender='*'/></policy></busconfig>");
        rules.close();
        daemon_.start("dbus-daemon", {"--config-file=" + rules.fileName(), "--nofork", "--print-address"});
        daemon_.waitForReadyRead();
        qputenv(variable, address().toUtf8());
    }
    ~PrivateBus() { qputenv(variable_, "disabled:"); }

    QString address() const { return "unix:path=" + folder_.filePath("bus"); }

private:
    const char* variable_;
    QTemporaryDir folder_;
    Daemon daemon_;
};

} // namespace periphon::test
