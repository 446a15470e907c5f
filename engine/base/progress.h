#pragma once

#include <functional>

namespace periphon {

constexpr int kStreamingBlockFrames = 4096;

/// Receives the seconds done so far, and returns false to cancel.
using ProgressCallback = std::function<bool(double seconds)>;

/// The callback for one of several passes, which covers the fractions `from` to `to` of the whole work.
inline ProgressCallback partOf(const ProgressCallback& progress, double duration, double from, double to) {
    return [=](double seconds) { return progress(from * duration + (to - from) * seconds); };
}

} // namespace periphon
