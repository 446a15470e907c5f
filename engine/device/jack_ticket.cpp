#include "engine/device/jack_ticket.h"
#include "engine/device/jack_open.h"

#include <atomic>
#include <jack/jack.h>
#include <mutex>

namespace periphon {

namespace {

std::mutex ticketMutex;

} // namespace

struct JackTicket::Watch {
    std::shared_ptr<std::atomic<bool>> hasDied = std::make_shared<std::atomic<bool>>(false);
    JackHandle client = openJackClient(
        "Periphon-watch", [](void* flag) { *static_cast<std::atomic<bool>*>(flag) = true; }, hasDied);
};

std::optional<JackTicket> JackTicket::take() {
    static std::weak_ptr<Watch> current;
    std::unique_lock lock(ticketMutex);
    std::shared_ptr<Watch> watch = current.lock();
    if (watch && *watch->hasDied) {
        return std::nullopt;
    }
    if (!watch) {
        watch = std::make_shared<Watch>();
        if (watch->client) {
            current = watch;
        } else {
            watch.reset();
        }
    }
    lock.unlock();
    return JackTicket(std::move(watch));
}

bool JackTicket::aServerAnswers() {
    const std::optional<JackTicket> ticket = take();
    return ticket && ticket->hasServer();
}

JackTicket::~JackTicket() {
    if (watch_) {
        const std::lock_guard lock(ticketMutex); // so that the last is closed before another is opened
        watch_.reset();
    }
}

bool JackTicket::isVoid() const {
    return watch_ && *watch_->hasDied;
}

} // namespace periphon
