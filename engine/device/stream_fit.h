#pragma once

#include "engine/device/platform/sound_server.h"

#include <algorithm>

namespace periphon {

/// What a stream's queue is sized for: its buffer, and PipeWire's quantum where it plays through PipeWire.
struct StreamFit {
    int bufferFrames = 0;
    std::optional<PipeWireServer> server;

    /// It waits for PipeWire's answer. A stream asks for a quantum of two buffers.
    static StreamFit toPipeWire(int frames) { return {frames, askPipeWire(2 * frames)}; }

    /// Four buffers are queued. PipeWire's ALSA plug-in never grows its ring, and runs dry in every cycle
    /// unless that holds a quantum.
    static double queueSeconds(int bufferFrames, double quantumSeconds = 0) {
        return std::max(4.0 * bufferFrames / 48000, 2 * quantumSeconds);
    }

    double quantumSeconds() const { return server ? server->quantumSeconds() : 0; }
    double queueSeconds() const { return queueSeconds(bufferFrames, quantumSeconds()); }
    bool isStretched() const { return queueSeconds() > queueSeconds(bufferFrames); }
};

} // namespace periphon
