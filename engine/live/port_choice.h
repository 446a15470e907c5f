#pragma once

#include "engine/live/capture.h"

namespace periphon {

/// Which of a JACK server's `outputs` feeds each channel of the input, and then its timecode. A name is empty
/// where there is no such port.
///
/// "jack:CLIENT" takes the client's master bus if it has one, and otherwise all of its ports.
/// "jack:CLIENT:BUS" takes the bus of that name, or the ports whose names begin so.
std::vector<std::string> choosePorts(const InputSpec& spec, const std::vector<std::string>& outputs);

} // namespace periphon
