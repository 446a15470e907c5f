// PortAudio. Any call here can take long or hang, and only one thread at a time may make them.
#pragma once

#include "engine/device/device_list.h"
#include "engine/device/output_source.h"
#include "engine/device/routing.h"
#include "engine/dsp/fade.h"

#include <atomic>
#include <memory>
#include <string>

struct PaStreamCallbackTimeInfo;

namespace periphon {

class JackOutput;

/// A running stream.
class DeviceStream {
public:
    /// Throws InputError, also if the device has too few channels. `quantumSeconds` is how much a sound
    /// server takes at once.
    DeviceStream(const DeviceInfo& device, int bufferFrames, const Routing& routing, OutputSource& source,
                 double quantumSeconds = 0);
    /// Fades out first, if the device is still alive.
    ~DeviceStream();
    DeviceStream(const DeviceStream&) = delete;
    DeviceStream& operator=(const DeviceStream&) = delete;

    /// The device's channel for each output.
    const std::vector<int>& route() const { return route_; }
    int sampleRate() const { return sampleRate_; }
    double latencySeconds() const { return latencySeconds_; }
    /// Call it now and then, while the device's list is not outdated.
    void followServer();
    /// The system's number for the callback's thread; 0 until it has run.
    int callbackThread() const { return callbackThread_; }
    bool hasRealtimePriority() const;
    int dropouts() const { return dropouts_.load(); }
    /// The most by which a callback was late, since this was last asked.
    double takeLateSeconds() { return lateSeconds_.exchange(0); }

private:
    static int callback(const void* input, void* output, unsigned long frames,
                        const PaStreamCallbackTimeInfo* times, unsigned long flags, void* self);
    void fill(std::span<float> interleaved, double reportedDelay);
    void noteLateness();
    Clock::time_point smoothHeardAt(double reportedDelay, int frames);

    OutputSource& source_;
    std::vector<int> route_;
    int channels_;
    int sampleRate_;
    std::atomic<double> latencySeconds_ = 0;
    double cycleSeconds_; // from one burst of callbacks to the next
    bool hasLongQuantum_;
    bool realtime_ = false;
    std::atomic<int> callbackThread_ = 0;
    std::atomic<double> lateSeconds_ = 0;
    void* stream_ = nullptr;
    std::atomic<int> dropouts_ = 0;
    std::atomic<bool> closing_ = false;
    std::atomic<bool> faded_ = false;

    // The audio thread's own.
    AudioBuffer block_;
    Fade fade_;
    Clock::time_point nextHeardAt_;
    Clock::time_point calledAt_;
    std::int64_t framesPlayed_ = 0;

    std::unique_ptr<JackOutput> jack_; // in place of the stream; last, so that its callbacks end first
};

} // namespace periphon
