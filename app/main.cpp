#include "app/cli/command_line.h"
#include "app/cli/console.h"
#include "engine/playback/sound_output.h"

#include <csignal>
#include <cstdlib>
#include <iostream>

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
    const int status = periphon::runCommandLine(words);
    if (periphon::SoundOutput::leftAThreadBehind()) {
        std::cout.flush();
        std::_Exit(status);
    }
    return status;
}
