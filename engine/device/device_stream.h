#pragma once

#include "engine/device/device_list.h"
#include "engine/device/output_source.h"
#include "engine/device/routing.h"
#include "engine/dsp/fade.h"

#include <atomic>

namespace periphon {

struct TooFewChannels : InputError {
    TooFewChannels(const std::string& message, int count) : InputError(message), channels(count) {}

    int channels; ///< that the device has
};

/// Plays a source on a device of any backend: routes the channels, fades, and keeps the clock.
class DeviceStream final : private SoundBackend::Callback {
public:
    /// Throws InputError, or TooFewChannels. `quantumSeconds` is how much a sound
    /// server takes at once.
    DeviceStream(const SoundBackend& backend, const DeviceInfo& device, int bufferFrames,
                 const Routing& routing, OutputSource& source, double quantumSeconds);
    /// Fades out first, if the device is still alive.
    ~DeviceStream() override;

    /// The device's channel for each output.
    const std::vector<int>& route() const { return route_; }
    int sampleRate() const { return sampleRate_; }
    /// Asks the backend. Not to be called once the device list is outdated.
    double readLatencySeconds() { return latencySeconds_ = stream_->readLatencySeconds(); }
    /// The system's number for the callback's thread; 0 until it has run.
    int callbackThread() const { return callbackThread_; }
    int dropouts() const { return dropouts_.load(); }
    /// The most by which a callback was late, since this was last asked.
    double takeLateSeconds() { return lateSeconds_.exchange(0); }

private:
    void fill(std::span<float> interleaved, double delaySeconds) override;
    void countDropout() override { ++dropouts_; }
    void noteLateness();
    Clock::time_point smoothHeardAt(double delaySeconds, int frames);

    OutputSource& source_;
    std::vector<int> route_;
    int channels_;
    int sampleRate_;
    double latencySeconds_ = 0;
    double cycleSeconds_; // from one burst of callbacks to the next
    bool hasLongQuantum_;
    std::atomic<int> callbackThread_ = 0;
    std::atomic<double> lateSeconds_ = 0;
    std::atomic<int> dropouts_ = 0;
    std::atomic<bool> closing_ = false;
    std::atomic<bool> faded_ = false;

    // The audio thread's own.
    AudioBuffer block_;
    Fade fade_;
    Clock::time_point nextHeardAt_;
    Clock::time_point calledAt_;
    std::int64_t framesPlayed_ = 0;

    std::unique_ptr<SoundBackend::Stream> stream_; // last, so that its callbacks end first
};

} // namespace periphon
