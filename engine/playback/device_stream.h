// PortAudio. Any call here can take long or hang, and only one thread at a time may make them.
#pragma once

#include "engine/dsp/fade.h"
#include "engine/playback/output_source.h"
#include "engine/playback/routing.h"

#include <atomic>
#include <string>

struct PaStreamCallbackTimeInfo;

namespace periphon {

struct DeviceInfo {
    std::string name;
    std::string system; ///< such as ALSA or JACK
    int channels = 0;
    int sampleRate = 0; ///< the device's own preference
    bool isDefault = false;
    int index = 0;

    bool operator==(const DeviceInfo&) const = default;
};

/// The output devices, as they were when it was made. It must outlive the streams opened on them.
class DeviceList {
public:
    DeviceList();
    ~DeviceList();
    DeviceList(const DeviceList&) = delete;
    DeviceList& operator=(const DeviceList&) = delete;

    const std::vector<DeviceInfo>& devices() const { return devices_; }
    /// By its whole name, else by a part that only one name has; empty for the default. Throws InputError.
    const DeviceInfo& find(const std::string& name) const;

private:
    std::vector<DeviceInfo> devices_;
};

/// A running stream.
class DeviceStream {
public:
    /// Throws InputError, also if the device has too few channels.
    DeviceStream(const DeviceInfo& device, int bufferFrames, const Routing& routing, OutputSource& source);
    /// Fades out first, if the device is still alive.
    ~DeviceStream();
    DeviceStream(const DeviceStream&) = delete;
    DeviceStream& operator=(const DeviceStream&) = delete;

    /// The device's channel for each output.
    const std::vector<int>& route() const { return route_; }
    int sampleRate() const { return sampleRate_; }
    double latencySeconds() const { return latencySeconds_; }
    bool hasRealtimePriority() const { return realtime_; }
    int dropouts() const { return dropouts_.load(); }

private:
    static int callback(const void* input, void* output, unsigned long frames,
                        const PaStreamCallbackTimeInfo* times, unsigned long flags, void* self);
    void fill(std::span<float> interleaved, double reportedDelay);
    Clock::time_point smoothHeardAt(double reportedDelay, int frames);

    OutputSource& source_;
    std::vector<int> route_;
    int channels_;
    int sampleRate_;
    double latencySeconds_ = 0;
    bool realtime_ = false;
    void* stream_ = nullptr;
    std::atomic<int> dropouts_ = 0;
    std::atomic<bool> closing_ = false;
    std::atomic<bool> faded_ = false;

    // The audio thread's own.
    AudioBuffer block_;
    Fade fade_;
    Clock::time_point nextHeardAt_;
    std::int64_t framesPlayed_ = 0;
};

} // namespace periphon
