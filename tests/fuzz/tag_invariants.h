// What must hold of every parser's answer, whatever the bytes. The fuzzer and the property tests share it.
#pragma once

#include <string>

namespace periphon::test {

/// Gives the bytes to each parser, and tells whether all answers are safe to use.
bool parsersKeepTheirPromises(const std::string& bytes);

} // namespace periphon::test
