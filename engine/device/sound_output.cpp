#include "engine/device/sound_output.h"

#include "engine/base/time_limit.h"
#include "engine/base/trouble.h"
#include "engine/decode/decoder.h"
#include "engine/device/auto_buffer.h"
#include "engine/device/stream_fit.h"
#include "engine/dsp/levels.h"
#include "engine/platform/realtime.h"
#include "engine/platform/sound_threads.h"

#include <condition_variable>
#include <mutex>
#include <utility>

namespace periphon {
namespace {

using namespace std::chrono_literals;

constexpr auto kStallBeforeSilentClock = 250ms;
constexpr auto kStallBeforeReopening = 2500ms; // a sleeping sink can take two seconds to start
constexpr auto kOpeningTimeout = 2500ms;
constexpr auto kRetryInterval = 700ms;
constexpr auto kExitTimeout = 700ms;
constexpr auto kWatchInterval = 50ms;
constexpr auto kServerQueryInterval = 500ms;
constexpr auto kSilenceBeforePause = 1500ms;
constexpr int kSilentBlockFrames = 256;

std::atomic<bool> threadLeftBehind = false;

} // namespace

/// Owned jointly with the device thread, which may outlive the SoundOutput.
class SoundOutput::Shared final : public OutputSource {
public:
    Shared(OutputSource& source, DeviceChoice choice) : source_(&source), choice_(std::move(choice)) {}

    void pull(AudioView out, int sampleRate, Clock::time_point heardAt) override {
        lastCallback_ = Clock::now();
        pullUnlessBusy(out, sampleRate, heardAt);
    }

    void choose(DeviceChoice choice) {
        const std::lock_guard lock(mutex_);
        choice_ = std::move(choice);
        reopen_ = true;
        status_.hasOnlyStereo = false;
        changed_.notify_all();
    }

    OutputStatus status() const {
        const std::lock_guard lock(mutex_);
        OutputStatus status = status_;
        if (status.state != OutputStatus::State::Silent && isStalled()) {
            status.state = OutputStatus::State::Silent;
            status.problem = isJackStuck() ? whyJackIsStuck() : "The sound device has stopped responding.";
        }
        return status;
    }

    void keepDeviceOpen() {
        nameThisThread("sound device");      // which PortAudio's thread inherits
        std::optional<AutoBuffer> automatic; // keeps its size when the device is lost and returns
        std::unique_lock lock(mutex_);
        while (!stopping_) {
            const DeviceChoice choice = choice_;
            if (std::exchange(reopen_, false)) {
                automatic.reset();
            }
            lock.unlock();
            std::string problem;
            bool hasOnlyStereo = false;
            try {
                playOn(choice, automatic);
            } catch (const TooFewChannels& error) {
                problem = error.what();
                hasOnlyStereo = error.channels == 2;
            } catch (const InputError& error) {
                problem = error.what();
            }
            lock.lock();
            if (!problem.empty()) {
                status_.state = OutputStatus::State::Silent;
                status_.problem = problem;
                status_.hasOnlyStereo = hasOnlyStereo && !reopen_;
                changed_.wait_for(lock, kRetryInterval, [this] { return stopping_ || reopen_; });
            }
        }
        deviceClosed_ = true;
        changed_.notify_all();
    }

    void keepClockRunning() {
        AudioBuffer unheard(Decoder::kMaxOutputs, kSilentBlockFrames);
        Clock::time_point due = Clock::now();
        std::unique_lock lock(mutex_);
        while (!stopping_) {
            const int rate = status_.sampleRate;
            const int outputs = choice_.routing.outputs();
            const bool needed =
                isStalled() || (status_.state == OutputStatus::State::Silent && !isCalledBack());
            lock.unlock();
            due = needed ? std::max(due, Clock::now() - 100ms) : Clock::now();
            for (; needed && due < Clock::now() + 20ms;
                 due = after(due, static_cast<double>(kSilentBlockFrames) / rate)) {
                pullUnlessBusy(unheard.view().channelRange(0, outputs), rate, due);
            }
            lock.lock();
            changed_.wait_for(lock, needed ? 5ms : 30ms);
        }
    }

    /// Returns whether the device closed in time.
    bool stop() {
        std::unique_lock lock(mutex_);
        stopping_ = true;
        changed_.notify_all();
        const bool closed = changed_.wait_for(lock, kExitTimeout, [this] { return deviceClosed_; });
        while (busy_.exchange(true)) { // the flag stays set, so the source is never pulled again
            std::this_thread::yield();
        }
        return closed;
    }

private:
    // A stalled device may wake while the silent clock is pulling; whichever comes second gets silence.
    void pullUnlessBusy(AudioView out, int sampleRate, Clock::time_point heardAt) {
        if (busy_.exchange(true, std::memory_order_acquire)) {
            silence(out);
            return;
        }
        source_->pull(out, sampleRate, heardAt);
        constexpr float kInaudible = 1e-5F;
        bool isQuiet = source_->isPaused();
        for (int channel = 0; isQuiet && channel < out.channels(); ++channel) {
            isQuiet = peakOf(out.channel(channel)) < kInaudible;
        }
        if (!isQuiet) {
            soundedAt_ = heardAt;
        }
        busy_.store(false, std::memory_order_release);
    }

    bool isCalledBack() const { return Clock::now() - lastCallback_.load() < kStallBeforeSilentClock; }
    bool isStalled() const { return !isCalledBack() && Clock::now() > graceUntil_; }

    /// Returns when asked to, and throws when the device fails.
    void playOn(const DeviceChoice& choice, std::optional<AutoBuffer>& automatic) {
        const DeviceList list;
        {
            const std::lock_guard lock(mutex_);
            status_.devices = list.devices();
        }
        const DeviceInfo& device = list.find(choice.name);
        if (!choice.automaticFrom || device.system == DeviceInfo::kJack) { // JACK's server sets the size
            automatic.reset();
        } else if (!automatic) {
            automatic.emplace(*choice.automaticFrom);
        }
        for (std::optional<StreamFit> next = StreamFit{automatic ? automatic->frames() : choice.bufferFrames};
             next;) {
            const int frames = next->bufferFrames;
            const bool isGuess = !next->server && device.isAlsaPlugin();
            const StreamFit fit = isGuess ? StreamFit::toPipeWire(frames) : *next;
            DeviceStream stream(list.backendOf(device), device, frames, choice.routing, *this,
                                fit.quantumSeconds());
            // While no output runs, PipeWire answers from another clock, which a JACK client may hold slow.
            if (isGuess && fit.isStretched()) {
                next = StreamFit::toPipeWire(frames);
                if (next->server && next->queueSeconds() < fit.queueSeconds()) {
                    continue;
                }
            }
            const double latencySeconds = stream.readLatencySeconds();
            {
                const std::lock_guard lock(mutex_);
                status_ = {.state = OutputStatus::State::Sounding,
                           .device = device.name,
                           .sampleRate = stream.sampleRate(),
                           .latencySeconds = latencySeconds,
                           .realtime = isRealtimeThread(stream.callbackThread()),
                           .dropouts = status_.dropouts,
                           .devices = list.devices(),
                           .route = stream.route(),
                           .chosenName = choice.name,
                           .bufferFrames = frames,
                           .framesToRemember = automatic ? automatic->framesToRemember() : 0};
            }
            next = watch(stream, list, fit, automatic);
            const std::lock_guard lock(mutex_); // released before the stream closes, which may hang
            graceUntil_ = Clock::now() + kOpeningTimeout;
        }
    }

    /// Returns the size that the stream needs next; nothing when asked to stop.
    std::optional<StreamFit> watch(DeviceStream& stream, const DeviceList& list, const StreamFit& fit,
                                   std::optional<AutoBuffer>& automatic) {
        const Clock::time_point openedAt = Clock::now();
        Clock::time_point askedAt = openedAt - kServerQueryInterval;
        bool wasPaused = false;
        int dropouts = 0;
        for (Clock::time_point before = openedAt, now; waitAWhile(list); before = now) {
            now = Clock::now();
            const Clock::duration stall = now - std::max(openedAt, lastCallback_.load());
            const int newDropouts = stream.dropouts() - dropouts;
            dropouts += newDropouts;
            const bool isPaused = now - soundedAt_.load() > kSilenceBeforePause;
            const bool hasJustPaused = !std::exchange(wasPaused, isPaused) && isPaused;
            report(stream, newDropouts, automatic);

            // Trouble may mean that PipeWire's quantum has grown. A pause is the time to see if it has
            // shrunk.
            const bool isInTrouble =
                newDropouts > 0 || stall > Seconds(2 * fit.queueSeconds()) + kWatchInterval;
            if (fit.server && ((isInTrouble && now - askedAt > kServerQueryInterval) ||
                               (hasJustPaused && fit.isStretched()))) {
                StreamFit fresh = StreamFit::toPipeWire(fit.bufferFrames);
                askedAt = Clock::now();
                if (fresh.server && (isPaused ? fresh.queueSeconds() != fit.queueSeconds()
                                              : fresh.queueSeconds() > fit.queueSeconds())) {
                    return fresh;
                }
            }
            if (stall > kStallBeforeReopening) {
                throw InputError("The sound device has stopped responding.");
            }
            if (automatic) {
                automatic->observe({Seconds(now - before).count(), newDropouts > 0, stream.takeLateSeconds(),
                                    isPaused, fit.queueSeconds()});
                if (automatic->frames() != fit.bufferFrames) {
                    return StreamFit{automatic->frames()};
                }
            }
        }
        return std::nullopt;
    }

    /// Returns false if the stream is to be closed.
    bool waitAWhile(const DeviceList& list) {
        std::unique_lock lock(mutex_);
        return !changed_.wait_for(lock, kWatchInterval,
                                  [&] { return stopping_ || reopen_ || list.isOutdated(); });
    }

    void report(DeviceStream& stream, int newDropouts, const std::optional<AutoBuffer>& automatic) {
        const double latencySeconds = stream.readLatencySeconds();
        const std::lock_guard lock(mutex_);
        status_.dropouts += newDropouts;
        status_.latencySeconds = latencySeconds;
        status_.realtime = isRealtimeThread(stream.callbackThread());
        status_.callbackThread = stream.callbackThread();
        status_.framesToRemember = automatic ? automatic->framesToRemember() : 0;
    }

    OutputSource* source_;
    std::atomic<bool> busy_ = false;
    std::atomic<Clock::time_point> lastCallback_{};
    std::atomic<Clock::time_point> soundedAt_{};

    mutable std::mutex mutex_; // never taken by the audio thread
    std::condition_variable changed_;
    DeviceChoice choice_;
    OutputStatus status_;
    // The silent clock waits until this time for the device, so that the film's start is not lost.
    Clock::time_point graceUntil_ = Clock::now() + kOpeningTimeout;
    bool reopen_ = false;
    bool stopping_ = false;
    bool deviceClosed_ = false;
};

SoundOutput::SoundOutput(OutputSource& source, DeviceChoice choice)
    : shared_(std::make_shared<Shared>(source, std::move(choice))),
      deviceThread_([shared = shared_] { shared->keepDeviceOpen(); }),
      clockThread_([shared = shared_] { shared->keepClockRunning(); }) {}

SoundOutput::~SoundOutput() {
    const bool closed = shared_->stop();
    clockThread_.join();
    if (closed) {
        deviceThread_.join();
    } else {
        threadLeftBehind = true;
        deviceThread_.detach();
    }
}

void SoundOutput::choose(DeviceChoice choice) {
    shared_->choose(std::move(choice));
}

OutputStatus SoundOutput::status() const {
    return shared_->status();
}

bool SoundOutput::abandonedAThread() {
    return threadLeftBehind || TimeLimit::isAnyOverdue();
}

} // namespace periphon
