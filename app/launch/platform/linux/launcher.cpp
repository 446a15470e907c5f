// The program that users start. It links no library of note, and loads only the part that its first word
// needs.
#include "app/launch/parts.h"
#include "engine/platform/pipewire_jack.h"
#include "engine/platform/process.h"

#include <csignal>
#include <iostream>

#include <dlfcn.h>

extern "C" {
#include <libavcodec/version.h>
#include <libavformat/version.h>
}

namespace periphon {
namespace {

void* load(const char* library) {
    return dlopen(library, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
}

// The loader looks for each symbol in every library that comes with it. From the bottom up, those lists are
// short, which halves the time. A library that is not found here comes with the part, or is named in its
// error.
void loadLargeLibraries(bool forWindow) {
    load("libavcodec.so." AV_STRINGIFY(LIBAVCODEC_VERSION_MAJOR));
    load("libavformat.so." AV_STRINGIFY(LIBAVFORMAT_VERSION_MAJOR));
    if (forWindow) {
        load("libmpv.so.2");
    }
    load(forWindow ? "libQt6Widgets.so.6" : "libQt6Gui.so.6");
}

} // namespace
} // namespace periphon

int main(int argc, char** argv) {
    using namespace periphon;
    std::signal(SIGXFSZ, SIG_IGN); // a write past the file size limit then fails, and is cleaned up
    const std::string_view firstWord = argc > 1 ? argv[1] : "";
    const bool forWindow = needsWindowPart(firstWord);
    if (forWindow || firstWord == "devices" || firstWord == "track") { // these may use JACK
        restartUnderPipeWire(argv);
        if (firstWord != "track") {        // which should end with the pipe that it prints into
            std::signal(SIGPIPE, SIG_IGN); // libjack writes to the socket of a server that has just died
        }
    }
    loadLargeLibraries(forWindow);
    const char* name = forWindow ? "periphon-window.so" : "periphon-commands.so";
    const std::filesystem::path path = pathOfPart(name);
    void* part = load(path.empty() ? name : path.c_str()); // a copied launcher finds the name by its run path
    void* entry = part != nullptr ? dlsym(part, "periphonMain") : nullptr;
    if (entry == nullptr) {
        const char* cause = dlerror();
        std::cerr << "periphon: A part of Periphon cannot be loaded; install or build it again. "
                  << (cause != nullptr ? cause : "") << '\n';
        return 1;
    }
    return reinterpret_cast<decltype(&periphonMain)>(entry)(argc, argv);
}
