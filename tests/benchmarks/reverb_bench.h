#pragma once

namespace periphon::test {

/// The reverb's convolution beside zita-convolver's, at the best of its settings, on the same responses.
void compareReverbs();

} // namespace periphon::test
