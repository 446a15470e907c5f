// What must hold of every protocol, whatever the bytes. The fuzzer and the property tests share it.
#pragma once

#include <string_view>

namespace periphon::test {

/// Gives the bytes to each protocol, as a stream and as messages parted by FE, and follows the readings.
/// Tells whether the head stays a rotation.
bool protocolsKeepTheirPromises(std::string_view bytes);

} // namespace periphon::test
