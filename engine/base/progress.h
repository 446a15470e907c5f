#pragma once

#include <functional>

namespace periphon {

constexpr int kStreamingBlockFrames = 4096;

/// Is told the seconds done so far, and returns false to cancel.
using ProgressCallback = std::function<bool(double seconds)>;

/// For one of several passes over `duration` seconds, which takes the work from one share of it to another.
inline ProgressCallback partOf(const ProgressCallback& progress, double duration, double from, double to) {
    return [=](double seconds) { return progress(from * duration + (to - from) * seconds); };
}

} // namespace periphon
