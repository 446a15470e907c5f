#include "engine/live/jack_transport.h"

#include "engine/base/latest_value.h"
#include "engine/base/trouble.h"
#include "engine/device/jack_client.h"
#include "engine/platform/realtime.h"

#include <condition_variable>
#include <mutex>

namespace periphon {
namespace {

/// Asks in JACK's callback, where the answer is exact for the start of the cycle, as the live input's sound
/// is.
class TransportClient {
public:
    struct Cycle {
        jack_nframes_t frame = 0;
        bool isRolling = false;
        Clock::time_point at; ///< zero before the first cycle
    };

    TransportClient() { client_.start(process, this); }

    int sampleRate() const { return client_.sampleRate(); }
    Cycle lastCycle() { return cycles_.read(); }

private:
    static int process(jack_nframes_t /*frames*/, void* self) {
        auto& transport = *static_cast<TransportClient*>(self);
        jack_position_t position{};
        // While it is "starting", the transport stands and waits for the DAW's disk.
        const bool isRolling =
            jack_transport_query(transport.client_.handle(), &position) == JackTransportRolling;
        transport.cycles_.write({position.frame, isRolling, Clock::now()});
        return 0;
    }

    LatestValue<Cycle> cycles_;
    JackClient client_{"Periphon-transport"}; // last, so that its callbacks end first
};

} // namespace

JackTransport::JackTransport(DawListener hear, std::function<void(const std::string&)> tell)
    : hear_(std::move(hear)), tell_(std::move(tell)),
      thread_([this](const std::stop_token& stop) { run(stop); }) {}

void JackTransport::run(const std::stop_token& stop) const {
    nameThisThread("transport");
    std::mutex mutex;
    std::condition_variable_any never;
    while (!stop.stop_requested()) {
        try {
            follow(stop);
        } catch (const InputError& error) {
            tell_(error.what());
        }
        std::unique_lock lock(mutex);
        never.wait_for(lock, stop, std::chrono::seconds(1), [] { return false; });
    }
}

void JackTransport::follow(const std::stop_token& stop) const {
    TransportClient client;
    tell_({});
    for (TransportClient::Cycle told; !stop.stop_requested();
         std::this_thread::sleep_for(std::chrono::milliseconds(5))) {
        const double rate = client.sampleRate();
        const TransportClient::Cycle cycle = client.lastCycle();
        const bool isFirst = told.at == Clock::time_point();
        if (cycle.at != told.at &&
            (isFirst || cycle.frame != told.frame || cycle.isRolling != told.isRolling)) {
            hear_({cycle.frame / rate, cycle.isRolling}, cycle.at);
            told = cycle;
        }
    }
}

} // namespace periphon
