#include "engine/device/device_stream.h"

#include "engine/base/trouble.h"
#include "engine/device/stream_fit.h"
#include "engine/platform/pipewire_jack.h"
#include "engine/platform/sound_threads.h"

#include <thread>
#include <utility>

namespace periphon {
namespace {

using namespace std::chrono_literals;

constexpr int kPulledFrames = 1024;
constexpr double kClockSmoothingSeconds = 0.5;
constexpr double kClockSettlingSeconds = 10;
constexpr double kClockJumpSeconds = 0.1;

/// How many channels to open, so that each of the `needed` channels reaches its own speaker.
int channelsFor(const DeviceInfo& device, int needed) {
    constexpr int kMoreThanAPluginHas = 32;
    constexpr int kAnyNumber = 128; // what PortAudio reports for ALSA's converting plug-in
    const bool isPlugin = needed > 2 && device.isAlsaPlugin() && device.channels >= kMoreThanAPluginHas;
    // A device that the user has defined, such as two cards joined, reports its true number of channels.
    const bool mayBeServer = device.name == "default" || device.name == "pulse" || device.name == "pipewire";
    const std::optional<int> server = isPlugin && mayBeServer ? soundServerChannels() : std::nullopt;
    const std::string name = "The sound device \"" + device.name + "\" ";
    if (isPlugin && !server && (device.channels >= kAnyNumber || (mayBeServer && pipeWireAnswers()))) {
        throw InputError(name + "does not tell how many channels it really has, and might fold " +
                         std::to_string(needed) + " down. Choose the sound card itself.");
    }
    const int real = std::min(device.channels, server.value_or(device.channels));
    if (real < needed) {
        throw TooFewChannels(name + "has " + std::to_string(real) + (real == 1 ? " channel" : " channels") +
                                 ", and " + std::to_string(needed) + " are needed.",
                             real);
    }
    // A server would spread fewer channels over all of its own, and most cards take only pairs.
    return server ? real : std::min(real, needed + needed % 2);
}

/// A bare USB card takes its channels in WAV's order. ALSA's plug-ins and other cards take ALSA's order.
bool usesAlsaChannelOrder(const DeviceInfo& device) {
    return device.system == "ALSA" &&
           !(device.isBareCard() && device.name.find("USB Audio") != std::string::npos);
}

} // namespace

DeviceStream::DeviceStream(const SoundBackend& backend, const DeviceInfo& device, int bufferFrames,
                           const Routing& routing, OutputSource& source, double quantumSeconds)
    : source_(source), route_(usesAlsaChannelOrder(device) ? routing.onAlsa : routing.usual),
      channels_(channelsFor(device, std::ranges::max(route_) + 1)),
      sampleRate_(backend.sampleRateFor(device, channels_, StreamFit::queueSeconds(bufferFrames))),
      cycleSeconds_(StreamFit::queueSeconds(bufferFrames, quantumSeconds) / 2),
      hasLongQuantum_(quantumSeconds > PipeWireServer::kLongQuantumSeconds),
      block_(routing.outputs(), kPulledFrames), fade_(fadeFrames(sampleRate_)),
      stream_(backend.open(device, {channels_, sampleRate_, bufferFrames, 2 * cycleSeconds_}, *this)) {
    readLatencySeconds();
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
}

void DeviceStream::noteLateness() {
    const Clock::time_point now = Clock::now();
    const double late = Seconds(now - std::exchange(calledAt_, now)).count() - cycleSeconds_;
    if (framesPlayed_ > sampleRate_ / 10 && late > lateSeconds_) {
        lateSeconds_ = late;
    }
}

// Callbacks come in bursts and the reported delay is noisy, so the clock counts frames and is corrected
// slowly.
Clock::time_point DeviceStream::smoothHeardAt(double delaySeconds, int frames) {
    const Clock::time_point measured = after(Clock::now(), delaySeconds);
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

void DeviceStream::fill(std::span<float> interleaved, double delaySeconds) {
    const int frames = static_cast<int>(interleaved.size()) / channels_;
    if (framesPlayed_ == 0) {
        callbackThread_ = thisThreadId();
    }
    noteLateness();
    std::ranges::fill(interleaved, 0.0F);
    const Clock::time_point heardAt = smoothHeardAt(delaySeconds, frames);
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
