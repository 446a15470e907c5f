#pragma once

// PortAudio's own way to JACK aborts the program, or hangs it, once the server has gone.

#include "engine/device/device_list.h"
#include "engine/device/jack_client.h"

#include <atomic>
#include <functional>
#include <span>

namespace periphon {

/// Each client that takes sound. Throws InputError.
std::vector<DeviceInfo> jackOutputs();

class JackOutput {
public:
    /// On JACK's thread, with interleaved frames.
    using Filler = std::function<void(std::span<float>, double delaySeconds)>;

    /// Throws InputError.
    JackOutput(const DeviceInfo& device, int channels, Filler fill, std::atomic<int>& dropouts);

    double latencySeconds() const { return latencySeconds_; }
    /// Call it now and then: the server may change its buffer size.
    void readLatency();
    bool isRealtime() const { return jack_is_realtime(client_.handle()) != 0; }

private:
    static int process(jack_nframes_t frames, void* self);

    Filler fill_;
    int sampleRate_;
    std::string destination_; // the first port that it plays to
    std::vector<float> interleaved_;
    std::atomic<double> latencySeconds_ = 0;
    JackClient client_{"Periphon-out"}; // last, so that its callbacks end first
};

} // namespace periphon
