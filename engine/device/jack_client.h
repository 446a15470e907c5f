#pragma once

#include "engine/base/c_handle.h"
#include "engine/device/jack_ticket.h"

#include <jack/jack.h>
#include <vector>

namespace periphon {

/// A client with sound ports of one direction. Everything throws InputError.
class JackClient {
public:
    struct Peer {
        std::string name;
        int ports;
    };

    explicit JackClient(const char* name);

    jack_client_t* handle() const { return client_.get(); }
    /// Throws if the server has gone.
    int sampleRate() const;
    /// The whole names of the sound ports with these flags, in order; of all clients unless one is named.
    std::vector<std::string> portsOf(const std::string& client, unsigned long flags) const;
    /// Other programs' clients that have sound ports with these flags.
    std::vector<Peer> otherClients(unsigned long flags) const;

    const std::vector<jack_port_t*>& ports() const { return ports_; }
    void addPort(const std::string& name, unsigned long flags);
    void start(JackProcessCallback process, void* argument);

private:
    const std::optional<JackTicket> ticket_ = JackTicket::take();
    std::vector<jack_port_t*> ports_;
    CHandle<jack_client_t, jack_client_close> client_; // last, so that its callbacks end first
};

} // namespace periphon
