#include "engine/c_handle.h"
#include "engine/live/capture.h"
#include "engine/trouble.h"

#include <jack/jack.h>
#include <thread>

namespace periphon {
namespace {

using namespace std::chrono_literals;

class JackClient {
public:
    JackClient(const InputSpec& spec, InputRing& ring)
        : ring_(ring), buffers_(ring.channels()),
          client_(jack_client_open("Periphon", JackNoStartServer, nullptr)) {
        if (!client_) {
            throw InputError("No JACK server is running. With PipeWire, start Periphon through pw-jack.");
        }
        for (int channel = 0; channel < ring.channels(); ++channel) {
            const std::string name = channel < spec.channels ? "in_" + std::to_string(channel + 1) : "ltc";
            ports_.push_back(jack_port_register(client_.get(), name.c_str(), JACK_DEFAULT_AUDIO_TYPE,
                                                JackPortIsInput | JackPortIsTerminal, 0));
            if (ports_.back() == nullptr) {
                throw InputError("The JACK server has no room for " + std::to_string(ring.channels()) +
                                 " more ports.");
            }
        }
        jack_set_process_callback(client_.get(), process, this);
        jack_on_shutdown(
            client_.get(), [](void* self) { static_cast<JackClient*>(self)->isLost_ = true; }, this);
        check();
        if (jack_activate(client_.get()) != 0) {
            throw InputError("The JACK server does not take Periphon's input.");
        }
    }

    void check() {
        if (isLost_) {
            throw InputError("The JACK server has gone.");
        }
        ring_.setSampleRate(static_cast<int>(jack_get_sample_rate(client_.get())));
    }

    bool isConnected() const {
        return std::ranges::any_of(ports_,
                                   [](const jack_port_t* port) { return jack_port_connected(port) > 0; });
    }

    /// In order. Ports that the user has connected are left alone.
    void connectTo(const std::string& other) {
        // JACK would take a name for a regular expression, so all are listed.
        const CHandle<const char*, jack_free> names(
            jack_get_ports(client_.get(), nullptr, JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput));
        auto port = ports_.begin();
        for (const char** name = names.get(); name != nullptr && *name != nullptr && port != ports_.end();
             ++name) {
            if (std::string_view(*name).starts_with(other + ":") && jack_port_connected(*port++) == 0) {
                jack_connect(client_.get(), *name, jack_port_name(*(port - 1)));
            }
        }
    }

private:
    static int process(jack_nframes_t frames, void* self) {
        auto& client = *static_cast<JackClient*>(self);
        std::ranges::transform(client.ports_, client.buffers_.begin(), [frames](jack_port_t* port) {
            return static_cast<const float*>(jack_port_get_buffer(port, frames));
        });
        client.ring_.write(static_cast<int>(frames),
                           [&](int frame, int channel) { return client.buffers_[channel][frame]; });
        return 0;
    }

    InputRing& ring_;
    std::vector<jack_port_t*> ports_;
    std::vector<const float*> buffers_;
    std::atomic<bool> isLost_ = false;
    CHandle<jack_client_t, jack_client_close> client_; // last, so that its callbacks end first
};

} // namespace

void captureFromJack(const InputSpec& spec, InputRing& ring, const CaptureWatch& watch) {
    constexpr int kTurnsBetweenLooks = 50;
    JackClient client(spec, ring);
    bool isConnected = false;
    for (int turn = 0; watch(isConnected); turn = (turn + 1) % kTurnsBetweenLooks) {
        client.check();
        if (turn == 0 && spec.device.starts_with("jack:")) {
            client.connectTo(spec.device.substr(5));
        }
        isConnected = turn == 0 ? client.isConnected() : isConnected;
        std::this_thread::sleep_for(5ms);
    }
}

} // namespace periphon
