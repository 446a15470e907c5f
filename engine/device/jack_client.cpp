#include "engine/device/jack_client.h"

#include "engine/base/time_limit.h"
#include "engine/base/trouble.h"
#include "engine/platform/pipewire_jack.h"

#include <algorithm>
#include <mutex>

namespace periphon {
namespace {

using JackHandle = CHandle<jack_client_t, jack_client_close>;

std::mutex ticketMutex;
// Every client locks JACK's database as it opens, and waits for ever if a killed program has left it locked.
constinit TimeLimit joiningJackd(std::chrono::milliseconds(1500));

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

/// Null if there is no server, or if the server refuses or is stuck.
JackHandle openJackClient(const char* name, JackShutdownCallback onShutdown = nullptr,
                          const std::shared_ptr<void>& argument = {}) {
    if (isPipeWiresJack()) {
        return joinServer(name, onShutdown, argument.get());
    }
    if (isJackStuck() || isJackdRuledOut()) { // even an attempt that finds no server locks the database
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

} // namespace

bool isJackStuck() {
    return joiningJackd.isOverdue();
}

std::string whyJackIsStuck() {
    return "The JACK server does not answer. A JACK program that was killed may have left its database "
           "locked: quit all JACK programs and Periphon, and remove your jack_db folder from /dev/shm.";
}

struct JackTicket::Watch {
    std::shared_ptr<std::atomic<bool>> hasDied = std::make_shared<std::atomic<bool>>(false);
    JackHandle client = openJackClient(
        "Periphon-watch", [](void* flag) { *static_cast<std::atomic<bool>*>(flag) = true; }, hasDied);
};

std::optional<JackTicket> JackTicket::take() {
    static std::weak_ptr<Watch> current;
    std::unique_lock lock(ticketMutex);
    std::shared_ptr<Watch> watch = current.lock();
    if (watch && *watch->hasDied) {
        return std::nullopt;
    }
    if (!watch) {
        watch = std::make_shared<Watch>();
        if (watch->client) {
            current = watch;
        } else {
            watch.reset();
        }
    }
    lock.unlock();
    return JackTicket(std::move(watch));
}

bool JackTicket::aServerAnswers() {
    const std::optional<JackTicket> ticket = take();
    return ticket && ticket->hasServer();
}

JackTicket::~JackTicket() {
    if (watch_) {
        const std::lock_guard lock(ticketMutex); // so that the last is closed before another is opened
        watch_.reset();
    }
}

bool JackTicket::hasServerDied() const {
    return watch_ && *watch_->hasDied;
}

JackClient::JackClient(const char* name)
    : client_(ticket_ && ticket_->hasServer() ? openJackClient(name) : nullptr) {
    if (!client_) {
        throw InputError(isJackStuck()                     ? whyJackIsStuck()
                         : ticket_ && ticket_->hasServer() ? "The JACK server does not take another client."
                                                           : whyThereIsNoJack());
    }
}

int JackClient::sampleRate() const {
    if (ticket_.value().hasServerDied()) {
        throw InputError("The JACK server has gone.");
    }
    return static_cast<int>(jack_get_sample_rate(handle()));
}

std::vector<std::string> JackClient::portsOf(const std::string& client, unsigned long flags) const {
    // JACK would take a name for a regular expression, so all are listed.
    const CHandle<const char*, jack_free> all(
        jack_get_ports(handle(), nullptr, JACK_DEFAULT_AUDIO_TYPE, flags));
    std::vector<std::string> names;
    for (const char** name = all.get(); name != nullptr && *name != nullptr; ++name) {
        if (client.empty() || std::string_view(*name).starts_with(client + ":")) {
            names.emplace_back(*name);
        }
    }
    return names;
}

std::vector<JackClient::Peer> JackClient::otherClients(unsigned long flags) const {
    std::vector<Peer> peers;
    for (const std::string& port : portsOf({}, flags)) {
        const std::string name = port.substr(0, port.find(':'));
        if (const auto known = std::ranges::find(peers, name, &Peer::name); known != peers.end()) {
            ++known->ports;
        } else if (!name.starts_with("Periphon")) {
            peers.push_back({name, 1});
        }
    }
    return peers;
}

void JackClient::addPort(const std::string& name, unsigned long flags) {
    ports_.push_back(
        jack_port_register(handle(), name.c_str(), JACK_DEFAULT_AUDIO_TYPE, flags | JackPortIsTerminal, 0));
    if (ports_.back() == nullptr) {
        throw InputError("The JACK server has no room for more ports.");
    }
}

void JackClient::start(JackProcessCallback process, void* argument) {
    if (jack_set_process_callback(handle(), process, argument) != 0 || jack_activate(handle()) != 0) {
        throw InputError("The JACK server does not take Periphon's sound.");
    }
}

} // namespace periphon
