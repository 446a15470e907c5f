#include "app/cli/command_line.h"
#include "app/cli/console.h"
#include "engine/playback/sound_output.h"

#include <cstdlib>
#include <iostream>

int main(int argc, char** argv) {
    periphon::silenceLibraries();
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
