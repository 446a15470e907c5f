#pragma once

#include "engine/base/c_handle.h"

#include <jack/jack.h>

#include <string>

namespace periphon {

using JackHandle = CHandle<jack_client_t, jack_client_close>;

/// Null if there is no server, it refuses, or it is stuck. `onShutdown` may be null.
JackHandle openJackClient(const char* name, JackShutdownCallback onShutdown = nullptr,
                          const std::shared_ptr<void>& argument = {});

/// Whether jackd runs, but a try to join it has not returned. No client opens until that does.
bool isJackStuck();
std::string whyJackIsStuck();
/// For when no client could be opened.
std::string whyJackDoesNotOpen();

} // namespace periphon
