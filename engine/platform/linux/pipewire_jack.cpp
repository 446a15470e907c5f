#include "engine/platform/pipewire_jack.h"

#include <cerrno>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <vector>

#include <dlfcn.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

namespace periphon {
namespace {

constexpr const char* kNoPwJackVariable = "PERIPHON_NO_PW_JACK";

std::string variableOr(const char* name, const std::string& fallback) {
    const char* value = std::getenv(name);
    return value != nullptr && *value != '\0' ? value : fallback;
}

// The socket's file outlives a server that has crashed, so only a connection tells.
bool socketAnswers(const std::filesystem::path& path) {
    sockaddr_un address{.sun_family = AF_UNIX, .sun_path = {}};
    if (!path.is_absolute() || path.native().size() >= sizeof(address.sun_path)) {
        return false;
    }
    path.native().copy(address.sun_path, sizeof(address.sun_path) - 1);
    const int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (probe < 0) {
        return false;
    }
    const bool answers = connect(probe, reinterpret_cast<const sockaddr*>(&address), sizeof(address)) == 0 ||
                         errno == EAGAIN; // a busy server is there too
    close(probe);
    return answers;
}

/// Looks in the kernel's list of sockets, since each build of JACK has its own folder and spelling for them.
bool isJackdListening() {
    const auto lettersOf = [](std::string text) {
        std::erase_if(text, [](unsigned char character) { return std::isalnum(character) == 0; });
        return text;
    };
    const std::string server = lettersOf(variableOr("JACK_DEFAULT_SERVER", "default"));
    std::ifstream sockets("/proc/net/unix");
    for (std::string line; std::getline(sockets, line);) {
        const std::filesystem::path path = line.substr(std::min(line.find('/'), line.size()));
        if (path.filename().native().starts_with("jack_") &&
            lettersOf(path).find(server) != std::string::npos && access(path.c_str(), W_OK) == 0) {
            return true;
        }
    }
    return false;
}

/// Empty for JACK 1, which lacks the function.
std::string_view jackVersion() {
    static void* const library = dlopen("libjack.so.0", RTLD_LAZY | RTLD_NOLOAD);
    const auto version = reinterpret_cast<const char* (*)()>(dlsym(library, "jack_get_version_string"));
    return version != nullptr ? version() : "";
}

/// Empty if there is none on PATH.
std::filesystem::path findPwJack() {
    std::istringstream folders(variableOr("PATH", "/usr/bin"));
    for (std::string folder; std::getline(folders, folder, ':');) {
        if (std::filesystem::path script = std::filesystem::path(folder) / "pw-jack";
            script.is_absolute() && access(script.c_str(), X_OK) == 0) {
            return script;
        }
    }
    return {};
}

} // namespace

bool pipeWireAnswers() {
    return socketAnswers(
        std::filesystem::path(variableOr("PIPEWIRE_RUNTIME_DIR", variableOr("XDG_RUNTIME_DIR", ""))) /
        variableOr("PIPEWIRE_REMOTE", "pipewire-0"));
}

bool isPipeWiresJack() {
    return jackVersion().find("PipeWire") != std::string_view::npos;
}

// A JACK 2 client reaches the server through this shared memory, wherever the server has put its socket.
bool isJackdRuledOut() {
    return !jackVersion().empty() && access("/dev/shm/jack-shm-registry", F_OK) != 0;
}

void blockBrokenPipeSignal() {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
}

// RtMidi and PortAudio link libjack too, so loading PipeWire's library by hand would not serve.
void restartUnderPipeWire(char** argv) {
    // Even an idle JACK client would hold the whole desktop's quantum where it stands. Ours take any size.
    setenv("PIPEWIRE_PROPS", "{ node.lock-quantum = false }", 0);
    if (std::getenv(kNoPwJackVariable) != nullptr || argv[0] == nullptr) {
        return;
    }
    std::error_code error;
    std::string program = std::filesystem::read_symlink("/proc/self/exe", error);
    std::string script = findPwJack();
    if (error || script.empty() || !pipeWireAnswers() || isJackdListening()) {
        return;
    }
    std::vector<char*> words{script.data(), program.data()};
    for (char** word = argv + 1; *word != nullptr; ++word) {
        words.push_back(*word);
    }
    words.push_back(nullptr);
    setenv(kNoPwJackVariable, "1", 1); // so that a pw-jack that does not help cannot cause a loop
    execv(script.c_str(), words.data());
}

std::string whyThereIsNoJack() {
    if (!pipeWireAnswers()) {
        return "No JACK server is running, and no PipeWire.";
    }
    return findPwJack().empty()
               ? "No JACK server is running. To use PipeWire instead, install the package pipewire-jack and "
                 "start Periphon again."
               : "No JACK server is running. To use PipeWire instead, start Periphon again.";
}

} // namespace periphon
