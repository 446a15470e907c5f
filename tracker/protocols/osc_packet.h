#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace periphon {

struct OscMessage {
    std::string address;
    std::vector<double> numbers; ///< the arguments that are numbers, of any type
};

/// The messages of a datagram, with bundles opened. Time tags are ignored, and so is what is malformed.
std::vector<OscMessage> readOsc(std::string_view datagram);
/// With the numbers as floats.
std::string writeOsc(const OscMessage& message);

} // namespace periphon
