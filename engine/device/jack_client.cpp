#include "engine/device/jack_client.h"
#include "engine/base/trouble.h"
#include "engine/device/jack_open.h"

namespace periphon {

JackClient::JackClient(const char* name)
    : client_(ticket_ && ticket_->hasServer() ? openJackClient(name) : nullptr) {
    if (!client_) {
        throw InputError(ticket_ && ticket_->hasServer() && !isJackStuck()
                             ? "The JACK server does not take another client."
                             : whyJackDoesNotOpen());
    }
}

int JackClient::sampleRate() const {
    if (ticket_.value().isVoid()) {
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
