#include "tests/fuzz/tracker_invariants.h"

#include <cstdint>
#include <cstdlib>

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    if (!periphon::test::protocolsKeepTheirPromises({reinterpret_cast<const char*>(data), size})) {
        std::abort();
    }
    return 0;
}
