#include "app/platform/terminal.h"

#include <csignal>
#include <cstdio>
#include <iostream>
#include <unistd.h>

namespace periphon {

void silenceLibraries() {
    // PortAudio offers no hook, and floods C's `stderr` when a device dies.
    if (std::FILE* nowhere = std::fopen("/dev/null", "we")) {
        stderr = nowhere;
    }
    std::cerr.rdbuf(nullptr); // RtMidi writes there before it can be told not to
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
