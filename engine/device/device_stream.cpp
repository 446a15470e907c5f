#include "engine/device/device_stream.h"

#include "engine/base/trouble.h"
#include "engine/device/jack_output.h"
#include "engine/device/stream_closing.h"
#include "engine/device/stream_fit.h"
#include "engine/platform/pipewire_jack.h"
#include "engine/platform/realtime.h"
#include "engine/platform/sound_threads.h"

#include <portaudio.h>

#include <thread>
#include <utility>

namespace periphon {
namespace {

using namespace std::chrono_literals;

constexpr int kPulledFrames = 1024;
// Nearly all spatial sound is made at this rate, and a sound server's "default" of 44.1 kHz says
// nothing about the hardware behind it.
constexpr int kPreferredRate = 48000;
constexpr double kClockSmoothingSeconds = 0.5;
constexpr double kClockSettlingSeconds = 10;
constexpr double kClockJumpSeconds = 0.1;

PaStreamParameters parametersFor(const DeviceInfo& device, int channels, double queueSeconds) {
    const double latency = std::max(Pa_GetDeviceInfo(device.index)->defaultLowOutputLatency, queueSeconds);
    return {device.index, channels, paFloat32, latency, nullptr};
}

/// How many channels to open, so that `needed` reach speakers of their own.
int channelsFor(const DeviceInfo& device, int needed) {
    constexpr int kMoreThanAPluginHas = 32;
    constexpr int kAnyNumber = 128; // what PortAudio reports for ALSA's converting plug-in
    const bool isPlugin = needed > 2 && device.isAlsaPlugin() && device.channels >= kMoreThanAPluginHas;
    // A device of the user's own, such as two cards joined, tells a true number, and the server's is not its.
    const bool mayBeServer = device.name == "default" || device.name == "pulse" || device.name == "pipewire";
    const std::optional<int> server = isPlugin && mayBeServer ? soundServerChannels() : std::nullopt;
    const std::string name = "The sound device \"" + device.name + "\" ";
    if (isPlugin && !server && (device.channels >= kAnyNumber || (mayBeServer && pipeWireAnswers()))) {
        throw InputError(name + "does not tell how many channels it really has, and might fold " +
                         std::to_string(needed) + " down. Choose the sound card itself.");
    }
    const int real = std::min(device.channels, server.value_or(device.channels));
    if (real < needed) {
        throw InputError(name + "has " + std::to_string(real) + (real == 1 ? " channel" : " channels") +
                         ", and " + std::to_string(needed) + " are needed.");
    }
    // A server would spread fewer channels over all of its own, and most cards take only pairs.
    return server ? real : std::min(real, needed + needed % 2);
}

/// A USB card takes its channels in WAV's order; it is ALSA's plug-ins that put them into its own.
bool hasAlsasOrder(const DeviceInfo& device) {
    return device.system == "ALSA" &&
           !(device.isBareCard() && device.name.find("USB Audio") != std::string::npos);
}

int rateFor(const DeviceInfo& device, int channels, int bufferFrames) {
    const PaStreamParameters parameters =
        parametersFor(device, channels, StreamFit::queueSeconds(bufferFrames));
    return Pa_IsFormatSupported(nullptr, &parameters, kPreferredRate) == paFormatIsSupported
               ? kPreferredRate
               : device.sampleRate;
}

} // namespace

DeviceStream::DeviceStream(const DeviceInfo& device, int bufferFrames, const Routing& routing,
                           OutputSource& source, double quantumSeconds)
    : source_(source), route_(hasAlsasOrder(device) ? routing.onAlsa : routing.usual),
      channels_(channelsFor(device, std::ranges::max(route_) + 1)),
      sampleRate_(device.system == DeviceInfo::kJack ? device.sampleRate
                                                     : rateFor(device, channels_, bufferFrames)),
      cycleSeconds_(StreamFit::queueSeconds(bufferFrames, quantumSeconds) / 2),
      hasLongQuantum_(quantumSeconds > PipeWireServer::kLongQuantumSeconds),
      block_(routing.outputs(), kPulledFrames), fade_(fadeFrames(sampleRate_)) {
    if (device.system == DeviceInfo::kJack) {
        jack_ = std::make_unique<JackOutput>(
            device, channels_,
            [this](std::span<float> interleaved, double delay) { fill(interleaved, delay); }, dropouts_);
        latencySeconds_ = jack_->latencySeconds();
        return;
    }
    const PaStreamParameters parameters =
        parametersFor(device, channels_, StreamFit::queueSeconds(bufferFrames, quantumSeconds));
    const ScopedRealtimePriority priority;
    realtime_ = priority.granted();
    PaError error =
        Pa_OpenStream(&stream_, nullptr, &parameters, sampleRate_, bufferFrames, paNoFlag, callback, this);
    if (error == paNoError) {
        latencySeconds_ = Pa_GetStreamInfo(stream_)->outputLatency;
        error = Pa_StartStream(stream_);
        if (error != paNoError) {
            closeStream(stream_, 0);
        }
    }
    if (error != paNoError) {
        throw InputError("The sound device \"" + device.name +
                         "\" cannot be opened: " + Pa_GetErrorText(error) + ".");
    }
}

DeviceStream::~DeviceStream() {
    closing_ = true;
    for (const auto deadline = after(Clock::now(), 0.1 + latencySeconds_);
         !faded_ && Clock::now() < deadline;) {
        std::this_thread::sleep_for(2ms);
    }
    if (faded_) {
        std::this_thread::sleep_for(Seconds(2 * latencySeconds_)); // until the fade has been heard
    }
    if (stream_ != nullptr) {
        closeStream(stream_, callbackThread_);
    }
}

void DeviceStream::followServer() {
    if (jack_) {
        jack_->readLatency();
        latencySeconds_ = jack_->latencySeconds();
    }
}

bool DeviceStream::hasRealtimePriority() const {
    return callbackThread_ == 0 ? realtime_ : isRealtimeThread(callbackThread_);
}

int DeviceStream::callback(const void* /*input*/, void* output, unsigned long frames,
                           const PaStreamCallbackTimeInfo* times, unsigned long flags, void* self) {
    auto& stream = *static_cast<DeviceStream*>(self);
    // A stream that is only starting underruns once or twice, on silence.
    if ((flags & paOutputUnderflow) != 0 && stream.framesPlayed_ > stream.sampleRate_ / 10) {
        ++stream.dropouts_;
    }
    stream.noteLateness();
    // Through a sound server only the difference of these two means anything.
    stream.fill({static_cast<float*>(output), frames * stream.channels_},
                times->outputBufferDacTime - times->currentTime);
    return paContinue;
}

void DeviceStream::noteLateness() {
    const Clock::time_point now = Clock::now();
    const double late = Seconds(now - std::exchange(calledAt_, now)).count() - cycleSeconds_;
    if (framesPlayed_ > sampleRate_ / 10 && late > lateSeconds_) {
        lateSeconds_ = late;
    }
}

// Callbacks come in bursts and the reported delay is noisy, so time is counted in frames and only nudged.
Clock::time_point DeviceStream::smoothHeardAt(double reportedDelay, int frames) {
    const bool plausible = reportedDelay > 0 && reportedDelay < 2;
    const Clock::time_point measured = after(Clock::now(), plausible ? reportedDelay : latencySeconds());
    const double error = Seconds(measured - nextHeardAt_).count();
    const double blockSeconds = static_cast<double>(frames) / sampleRate_;
    const double playedSeconds = static_cast<double>(framesPlayed_) / sampleRate_;
    // For its first seconds on a long quantum, libpulse's estimate swings by over a quantum round the truth.
    const bool isSettling = hasLongQuantum_ && playedSeconds < kClockSettlingSeconds;
    const double smoothing = std::max(
        blockSeconds, isSettling ? playedSeconds : std::min(playedSeconds / 4, kClockSmoothingSeconds));
    const Clock::time_point heardAt = std::abs(error) > kClockJumpSeconds
                                          ? measured
                                          : after(nextHeardAt_, error * blockSeconds / smoothing);
    nextHeardAt_ = after(heardAt, blockSeconds);
    return heardAt;
}

void DeviceStream::fill(std::span<float> interleaved, double reportedDelay) {
    const int frames = static_cast<int>(interleaved.size()) / channels_;
    if (framesPlayed_ == 0) {
        callbackThread_ = thisThreadId();
    }
    std::ranges::fill(interleaved, 0.0F);
    const Clock::time_point heardAt = smoothHeardAt(reportedDelay, frames);
    const bool closing = closing_;
    fade_.setOpen(!closing);
    for (int done = 0; done < frames; done += kPulledFrames) {
        const AudioView block = block_.view().first(std::min(kPulledFrames, frames - done));
        source_.pull(block, sampleRate_, after(heardAt, static_cast<double>(done) / sampleRate_));
        fade_.apply(block);
        for (int output = 0; output < block.channels(); ++output) {
            for (int frame = 0; frame < block.frames(); ++frame) {
                interleaved[(done + frame) * channels_ + route_[output]] += block.channel(output)[frame];
            }
        }
    }
    framesPlayed_ += frames;
    faded_ = closing && fade_.isShut();
}

} // namespace periphon
