#include "engine/playback/sound_output.h"

#include "engine/decode/decoder.h"
#include "engine/system/realtime.h"
#include "engine/trouble.h"

#include <condition_variable>
#include <mutex>

namespace periphon {
namespace {

using namespace std::chrono_literals;

constexpr auto kStallBeforeSilentClock = 250ms;
constexpr auto kStallBeforeReopening = 2500ms; // a sleeping sink can take two seconds to start
constexpr auto kPatienceAtOpening = 2500ms;
constexpr auto kRetryInterval = 700ms;
constexpr auto kPatienceAtExit = 700ms;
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
        changed_.notify_all();
    }

    OutputStatus status() const {
        const std::lock_guard lock(mutex_);
        OutputStatus status = status_;
        if (status.state != OutputStatus::State::Silent && isStalled()) {
            status.state = OutputStatus::State::Silent;
            status.problem = "The sound device has stopped responding.";
        }
        return status;
    }

    void keepDeviceOpen() {
        nameThisThread("sound device"); // which PortAudio's thread inherits
        std::unique_lock lock(mutex_);
        while (!stopping_) {
            const DeviceChoice choice = choice_;
            reopen_ = false;
            lock.unlock();
            std::string problem;
            try {
                playOn(choice);
            } catch (const InputError& error) {
                problem = error.what();
            }
            lock.lock();
            if (!problem.empty()) {
                status_.state = OutputStatus::State::Silent;
                status_.problem = problem;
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
        const bool closed = changed_.wait_for(lock, kPatienceAtExit, [this] { return deviceClosed_; });
        while (busy_.exchange(true)) { // and stays busy for good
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
        busy_.store(false, std::memory_order_release);
    }

    bool isCalledBack() const { return Clock::now() - lastCallback_.load() < kStallBeforeSilentClock; }
    bool isStalled() const { return !isCalledBack() && Clock::now() > graceUntil_; }

    /// Returns when asked to, and throws when the device fails.
    void playOn(const DeviceChoice& choice) {
        const DeviceList list;
        {
            const std::lock_guard lock(mutex_);
            status_.devices = list.devices();
        }
        const DeviceInfo& device = findDevice(list.devices(), choice.name);
        const DeviceStream stream(device, choice.bufferFrames, choice.routing, *this);
        const Clock::time_point openedAt = Clock::now();

        std::unique_lock lock(mutex_); // released before the stream closes, which may hang
        const int earlierDropouts = status_.dropouts;
        status_ = {OutputStatus::State::Sounding,
                   "",
                   device.name,
                   stream.sampleRate(),
                   stream.latencySeconds(),
                   stream.hasRealtimePriority(),
                   earlierDropouts,
                   list.devices(),
                   stream.route()};
        while (!changed_.wait_for(lock, 50ms, [&] { return stopping_ || reopen_ || list.isOutdated(); })) {
            status_.dropouts = earlierDropouts + stream.dropouts();
            if (Clock::now() - std::max(openedAt, lastCallback_.load()) > kStallBeforeReopening) {
                throw InputError("The sound device has stopped responding.");
            }
        }
        graceUntil_ = Clock::now() + kPatienceAtOpening;
    }

    OutputSource* source_;
    std::atomic<bool> busy_ = false;
    std::atomic<Clock::time_point> lastCallback_{};

    mutable std::mutex mutex_; // never taken by the audio thread
    std::condition_variable changed_;
    DeviceChoice choice_;
    OutputStatus status_;
    // Until then the film waits for the device, so that its start is not lost.
    Clock::time_point graceUntil_ = Clock::now() + kPatienceAtOpening;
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

bool SoundOutput::leftAThreadBehind() {
    return threadLeftBehind;
}

} // namespace periphon
