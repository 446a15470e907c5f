#include "engine/live/live_input.h"

#include "engine/base/trouble.h"
#include "engine/platform/realtime.h"
#include <utility>

namespace periphon {

LiveInput::LiveInput(InputSpec spec, DawListener hear)
    : spec_(std::move(spec)), hear_(std::move(hear)), ring_(spec_.channels + (spec_.hasTimecode ? 1 : 0)),
      thread_([this](const std::stop_token& stop) { run(stop); }) {}

LiveInput::Status LiveInput::status() const {
    const std::lock_guard lock(mutex_);
    return status_;
}

void LiveInput::show(const Status& status) {
    const std::lock_guard lock(mutex_);
    status_ = status;
}

void LiveInput::run(const std::stop_token& stop) {
    nameThisThread("sound input");
    while (!stop.stop_requested()) {
        LtcReader timecode(ring_, spec_.channels, hear_);
        std::optional<int> shown;
        try {
            (spec_.isJack() ? captureFromJack : captureFromAlsa)(spec_, ring_, [&](int connected) {
                // Only on a change, because ALSA's thread should not wait for a lock.
                if (std::exchange(shown, connected) != connected) {
                    show({.isOpen = true, .isConnected = connected > 0, .connectedChannels = connected});
                }
                if (spec_.hasTimecode) {
                    timecode.readOn();
                }
                return !stop.stop_requested();
            });
        } catch (const InputError& error) {
            show({.problem = error.what()});
        }
        std::unique_lock lock(mutex_);
        never_.wait_for(lock, stop, std::chrono::seconds(1), [] { return false; });
    }
}

} // namespace periphon
