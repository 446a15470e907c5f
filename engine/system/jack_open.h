#pragma once

#include <jack/jack.h>

namespace periphon {

/// Null if there is no server, or it refuses. PipeWire can refuse for a moment, so that is tried again.
inline jack_client_t* openJackClient(const char* name) {
    constexpr int kMostTries = 3;
    for (int tries = 1;; ++tries) {
        jack_status_t status{};
        jack_client_t* client = jack_client_open(name, JackNoStartServer, &status);
        if (client != nullptr || (status & JackServerFailed) != 0 || tries == kMostTries) {
            return client;
        }
    }
}

} // namespace periphon
