#include "app/cli/console.h"

#include "app/cli/display.h"

#include <cstdio>

#include <csignal>
#include <iostream>
#include <unistd.h>

namespace periphon {

void silenceLibraries() {
    if (qEnvironmentVariableIsSet("PERIPHON_DEBUG")) {
        return;
    }
    // PortAudio offers no hook, and floods C's `stderr` when a device dies. std::clog keeps the real stream.
    if (std::FILE* nowhere = std::fopen("/dev/null", "we")) {
        stderr = nowhere;
    }
    std::cerr.rdbuf(nullptr); // RtMidi writes there before it can be told not to
    qInstallMessageHandler([](QtMsgType type, const QMessageLogContext& /*context*/, const QString& text) {
        if (type == QtFatalMsg) {
            // Qt would abort next. The usual cause is a display that cannot be reached.
            printMessage(displayTrouble(text));
            std::_Exit(1);
        }
    });
}

const std::vector<int>& interruptions() {
    static const std::vector<int> numbers = [] {
        struct sigaction hangUp {};
        sigaction(SIGHUP, nullptr, &hangUp);
        const bool isUnderNohup = hangUp.sa_handler == SIG_IGN;
        return isUnderNohup ? std::vector{SIGINT, SIGTERM} : std::vector{SIGINT, SIGTERM, SIGHUP};
    }();
    return numbers;
}

bool errorsGoToTerminal() {
    static const bool terminal = isatty(STDERR_FILENO) != 0;
    return terminal;
}

} // namespace periphon
