#pragma once

#include "engine/device/device_stream.h"

#include <memory>
#include <optional>
#include <thread>

namespace periphon {

struct DeviceChoice {
    std::string name; ///< empty for the system's default
    int bufferFrames = 128;
    Routing routing;
    /// If set, the buffer starts at this size in place of `bufferFrames`, and follows what the computer can
    /// do.
    std::optional<int> automaticFrom;

    bool operator==(const DeviceChoice&) const = default;
};

struct OutputStatus {
    enum class State { Opening, Sounding, Silent };

    State state = State::Opening;
    std::string problem;        ///< why it is silent
    bool hasOnlyStereo = false; ///< it is silent because the device has two channels, and more are needed
    std::string device;
    int sampleRate = 48000;
    double latencySeconds = 0;
    bool realtime = false;
    int dropouts = 0;
    std::vector<DeviceInfo> devices;
    std::vector<int> route;   ///< the device's channel for each output
    std::string chosenName;   ///< of the DeviceChoice that the stream serves
    int bufferFrames = 0;     ///< in use
    int framesToRemember = 0; ///< for `automaticFrom`; 0 unless the buffer is automatic
    int callbackThread = 0;   ///< the system's number for it

    bool operator==(const OutputStatus&) const = default;
};

/// Keeps a source playing, whatever the device does. One thread opens the device, and tries again for as
/// long as it is gone. Another pulls the source in real time whenever the device does not, so that the
/// clock runs on in silence. No call here waits for the device.
class SoundOutput {
public:
    SoundOutput(OutputSource& source, DeviceChoice choice);
    /// Gives a hung device a moment, then abandons its thread. The source is not touched afterwards.
    ~SoundOutput();

    /// Looks for devices anew, and opens this one.
    void choose(DeviceChoice choice);
    OutputStatus status() const;

    /// Whether a thread was abandoned inside the sound system or another library, whose exit handlers may
    /// then hang too.
    static bool abandonedAThread();

private:
    class Shared;

    std::shared_ptr<Shared> shared_;
    std::thread deviceThread_;
    std::thread clockThread_;
};

} // namespace periphon
