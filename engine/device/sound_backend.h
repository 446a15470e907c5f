// The one interface to every sound system. PortAudio and JACK are its two kinds.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

namespace periphon {

struct DeviceInfo {
    static constexpr const char* kJack = "JACK Audio Connection Kit";

    std::string name;
    std::string system; ///< such as ALSA or JACK
    int channels = 0;
    int sampleRate = 0; ///< the device's own preference
    bool isDefault = false;
    int index = 0; ///< the backend's number for the device

    /// Whether it is a sound card with no ALSA plug-in in front.
    bool isBareCard() const { return system == "ALSA" && name.find("(hw:") != std::string::npos; }
    /// A plug-in may lead to PulseAudio or PipeWire.
    bool isAlsaPlugin() const { return system == "ALSA" && !isBareCard(); }
    bool operator==(const DeviceInfo&) const = default;
};

/// One thread at a time may use a backend and its streams. Any call can hang, or throw InputError.
class SoundBackend {
public:
    struct Format {
        int channels;
        int sampleRate;
        int bufferFrames;    ///< JACK ignores this and `queueSeconds`, because its server sets the size
        double queueSeconds; ///< how much sound to keep queued
    };

    class Callback {
    public:
        virtual ~Callback() = default;
        /// On the audio thread. The first frame will be heard in `delaySeconds`.
        virtual void fill(std::span<float> interleaved, double delaySeconds) = 0;
        /// On any thread.
        virtual void countDropout() = 0;
    };

    /// Plays until it is destroyed, and never calls back afterwards.
    class Stream {
    public:
        virtual ~Stream() = default;
        /// Asks afresh, since a server may change its buffer size.
        virtual double readLatencySeconds() = 0;
    };

    virtual ~SoundBackend() = default;
    virtual std::vector<DeviceInfo> outputs() const = 0;
    virtual int sampleRateFor(const DeviceInfo& device, int channels, double queueSeconds) const = 0;
    /// The backend and the callback must outlive the stream.
    virtual std::unique_ptr<Stream> open(const DeviceInfo& device, const Format& format,
                                         Callback& callback) const = 0;
};

std::unique_ptr<SoundBackend> makePortAudioBackend(bool hasJackServer);
std::unique_ptr<SoundBackend> makeJackBackend();

} // namespace periphon
