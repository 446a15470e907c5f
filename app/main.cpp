#include "app/cli/command.h"
#include "app/cli/command_line.h"
#include "app/cli/console.h"
#include "engine/playback/sound_output.h"
#include "engine/system/pipewire_jack.h"

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <iostream>

namespace {

/// The player and three commands do. The others are spared the time of a second start.
bool mayUseJack(const QString& firstWord) {
    return QStringList{"", "devices", "doctor", "track"}.contains(firstWord) ||
           std::ranges::count(periphon::allCommands(), firstWord, &periphon::Command::name) == 0;
}

} // namespace

int main(int argc, char** argv) {
    periphon::silenceLibraries();
#ifdef SIGXFSZ
    std::signal(SIGXFSZ,
                SIG_IGN); // so that a file that grows past its limit is an error, and is cleared away
#endif
    QStringList words;
    for (int index = 0; index < argc; ++index) {
        words << QString::fromLocal8Bit(argv[index]);
    }
    if (mayUseJack(words.value(1))) {
        periphon::restartUnderPipeWire(argv);
        if (words.value(1) != "track") {   // which should end with the pipe that it prints into
            std::signal(SIGPIPE, SIG_IGN); // libjack writes to the socket of a server that has just died
        }
    }
    const int status = periphon::runCommandLine(words);
    if (periphon::SoundOutput::leftAThreadBehind()) {
        std::cout.flush();
        std::_Exit(status);
    }
    return status;
}
