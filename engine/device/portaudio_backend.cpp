#include "engine/base/trouble.h"
#include "engine/device/platform/portaudio_repairs.h"
#include "engine/device/sound_backend.h"
#include "engine/platform/realtime.h"
#include "engine/platform/sound_threads.h"

#include <atomic>
#include <mutex>

namespace periphon {
namespace {

/// PortAudio's start and end are not thread-safe, and an abandoned device thread may still be inside one.
std::mutex portAudioMutex;

PaStreamParameters parametersFor(const DeviceInfo& device, int channels, double queueSeconds) {
    const double latency = std::max(Pa_GetDeviceInfo(device.index)->defaultLowOutputLatency, queueSeconds);
    return {device.index, channels, paFloat32, latency, nullptr};
}

class PortAudioStream final : public SoundBackend::Stream {
public:
    PortAudioStream(const DeviceInfo& device, const SoundBackend::Format& format,
                    SoundBackend::Callback& callback)
        : format_(format), callback_(callback) {
        const PaStreamParameters parameters = parametersFor(device, format.channels, format.queueSeconds);
        const ScopedRealtimePriority priority; // PortAudio's thread inherits it
        PaError error = Pa_OpenStream(&stream_, nullptr, &parameters, format.sampleRate, format.bufferFrames,
                                      paNoFlag, process, this);
        if (error == paNoError) {
            latencySeconds_ = Pa_GetStreamInfo(stream_)->outputLatency;
            error = Pa_StartStream(stream_);
            if (error != paNoError) {
                closePortAudioStream(stream_, 0);
            }
        }
        if (error != paNoError) {
            throw InputError("The sound device \"" + device.name +
                             "\" cannot be opened: " + Pa_GetErrorText(error) + ".");
        }
    }
    ~PortAudioStream() override { closePortAudioStream(stream_, thread_); }

    double readLatencySeconds() override { return latencySeconds_; }

private:
    static int process(const void* /*input*/, void* output, unsigned long frames,
                       const PaStreamCallbackTimeInfo* times, unsigned long flags, void* self) {
        auto& stream = *static_cast<PortAudioStream*>(self);
        if (stream.framesPlayed_ == 0) {
            stream.thread_ = thisThreadId();
        }
        // A stream that is only starting underruns once or twice, on silence.
        if ((flags & paOutputUnderflow) != 0 && stream.framesPlayed_ > stream.format_.sampleRate / 10) {
            stream.callback_.countDropout();
        }
        stream.framesPlayed_ += static_cast<std::int64_t>(frames);
        // Through a sound server, only the difference of these two times has a meaning.
        const double delay = times->outputBufferDacTime - times->currentTime;
        stream.callback_.fill({static_cast<float*>(output), frames * stream.format_.channels},
                              delay > 0 && delay < 2 ? delay : stream.latencySeconds_.load());
        return paContinue;
    }

    const SoundBackend::Format format_;
    SoundBackend::Callback& callback_;
    PaStream* stream_ = nullptr;
    std::atomic<double> latencySeconds_ = 0;
    std::atomic<int> thread_ = 0;
    std::int64_t framesPlayed_ = 0;
};

class PortAudioBackend final : public SoundBackend {
public:
    explicit PortAudioBackend(bool hasJackServer) {
        const std::lock_guard lock(portAudioMutex);
        if (const PaError error = initializePortAudio(hasJackServer); error != paNoError) {
            throw InputError(std::string("The sound system does not start: ") + Pa_GetErrorText(error) + ".");
        }
    }
    ~PortAudioBackend() override {
        const std::lock_guard lock(portAudioMutex);
        Pa_Terminate();
    }

    std::vector<DeviceInfo> outputs() const override {
        const std::lock_guard lock(portAudioMutex);
        std::vector<DeviceInfo> devices;
        for (int index = 0; index < Pa_GetDeviceCount(); ++index) {
            const PaDeviceInfo& device = *Pa_GetDeviceInfo(index);
            const PaHostApiInfo& system = *Pa_GetHostApiInfo(device.hostApi);
            if (device.maxOutputChannels > 0 && system.type != paJACK) {
                DeviceInfo& info = devices.emplace_back(
                    DeviceInfo{device.name, system.name, device.maxOutputChannels,
                               static_cast<int>(device.defaultSampleRate), false, index});
                // If ALSA's default device does not open, PortAudio names any working card as the default.
                info.isDefault = index == Pa_GetDefaultOutputDevice() && !info.isBareCard();
            }
        }
        return devices;
    }

    // Nearly all spatial sound is made at 48 kHz, and a sound server's default of 44.1 kHz says nothing about
    // the hardware behind it.
    int sampleRateFor(const DeviceInfo& device, int channels, double queueSeconds) const override {
        const PaStreamParameters parameters = parametersFor(device, channels, queueSeconds);
        return Pa_IsFormatSupported(nullptr, &parameters, 48000) == paFormatIsSupported ? 48000
                                                                                        : device.sampleRate;
    }

    std::unique_ptr<Stream> open(const DeviceInfo& device, const Format& format,
                                 Callback& callback) const override {
        return std::make_unique<PortAudioStream>(device, format, callback);
    }
};

} // namespace

std::unique_ptr<SoundBackend> makePortAudioBackend(bool hasJackServer) {
    return std::make_unique<PortAudioBackend>(hasJackServer);
}

} // namespace periphon
