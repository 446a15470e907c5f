#pragma once

#include "engine/live/daw_codes.h"

#include <thread>

namespace periphon {

/// Follows the JACK transport on a thread of its own, and tries again for as long as the server is gone. It
/// never moves the transport, and never makes it wait.
class JackTransport {
public:
    /// Both are called on its thread. `hear` is not called while the transport stands in one place. `tell`
    /// gets why there is no transport, or nothing once there is one.
    JackTransport(DawListener hear, std::function<void(const std::string&)> tell);

private:
    void run(const std::stop_token& stop) const;
    void follow(const std::stop_token& stop) const;

    const DawListener hear_;
    const std::function<void(const std::string&)> tell_;
    std::jthread thread_;
};

} // namespace periphon
