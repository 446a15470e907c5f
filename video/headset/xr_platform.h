// The parts of OpenXR that differ between systems, and bring their headers.
#pragma once

#include "video/headset/xr_rules.h"
#include "video/headset/xr_runtime.h"

namespace periphon::xr {

/// The oldest version that the runtime takes. The specification demands this call before a session is made.
std::pair<int, int> oldestOpenGl(const Runtime& runtime);
/// For the current OpenGL context. Throws Failure.
void createSession(const Runtime& runtime, XrSession* session);
std::vector<unsigned> texturesOf(XrSwapchain swapchain);
/// False if the runtime cannot convert times.
bool matchClocks(const Runtime& runtime, RuntimeClock& clock);

} // namespace periphon::xr
