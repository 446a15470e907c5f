#include "engine/device/jack_open.h"

#include "engine/base/time_limit.h"
#include "engine/platform/pipewire_jack.h"

#include <csignal>
#include <string_view>

#include <dlfcn.h>

namespace periphon {
namespace {

// Every client locks JACK's database as it opens, and waits for ever if a killed program has left it locked.
constinit TimeLimit joiningJackd(std::chrono::milliseconds(1500));

/// JACK 1 lacks the function that tells.
bool isPipeWiresJack() {
    static void* const library = dlopen("libjack.so.0", RTLD_LAZY | RTLD_NOLOAD);
    const auto version = reinterpret_cast<const char* (*)()>(dlsym(library, "jack_get_version_string"));
    return version != nullptr && std::string_view(version()).find("PipeWire") != std::string_view::npos;
}

/// PipeWire can refuse for a moment, so a refusal is tried again.
JackHandle joinServer(const char* name, JackShutdownCallback onShutdown, void* argument) {
    constexpr int kMostTries = 3;
    for (int tries = 1;; ++tries) {
        jack_status_t status{};
        JackHandle client(jack_client_open(name, JackNoStartServer, &status));
        if (client && onShutdown != nullptr) {
            jack_on_shutdown(client.get(), onShutdown, argument);
        }
        if (client || (status & JackServerFailed) != 0 || tries == kMostTries) {
            return client;
        }
    }
}

/// Closing a client writes to the socket of a server that may have died. libjack guards only the thread that
/// opened the client.
void blockBrokenPipeSignal() {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
}

} // namespace

JackHandle openJackClient(const char* name, JackShutdownCallback onShutdown,
                          const std::shared_ptr<void>& argument) {
    if (isPipeWiresJack()) {
        return joinServer(name, onShutdown, argument.get());
    }
    if (isJackStuck() || !jackdAnswers()) { // even a try that finds no server locks the database
        return nullptr;
    }
    blockBrokenPipeSignal();
    // A client that opens too late is closed by the job, before the callback's argument is freed.
    struct Opening {
        std::shared_ptr<void> argument;
        JackHandle client;
    };
    const auto opening = std::make_shared<Opening>(Opening{argument, nullptr});
    const bool isInTime = joiningJackd.run([opening, onShutdown, name = std::string(name)] {
        opening->client = joinServer(name.c_str(), onShutdown, opening->argument.get());
    });
    return isInTime ? std::move(opening->client) : nullptr;
}

bool isJackStuck() {
    return joiningJackd.isOverdue();
}

std::string whyJackIsStuck() {
    return "The JACK server does not answer. A JACK program that was killed may have left its database "
           "locked: quit all JACK programs and Periphon, and remove your jack_db folder from /dev/shm.";
}

std::string whyJackDoesNotOpen() {
    return isJackStuck() ? whyJackIsStuck() : whyThereIsNoJack();
}

} // namespace periphon
