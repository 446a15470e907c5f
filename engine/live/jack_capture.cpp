#include "engine/live/capture.h"
#include "engine/system/jack_client.h"

#include <thread>

namespace periphon {

namespace {

using namespace std::chrono_literals;

class JackInput {
public:
    JackInput(const InputSpec& spec, InputRing& ring) : ring_(ring), buffers_(ring.channels()) {
        for (int channel = 0; channel < ring.channels(); ++channel) {
            client_.addPort(channel < spec.channels ? "in_" + std::to_string(channel + 1) : "ltc",
                            JackPortIsInput);
        }
        followRate();
        client_.start(process, this);
    }

    void followRate() { ring_.setSampleRate(client_.sampleRate()); }

    bool isConnected() const {
        return std::ranges::any_of(client_.ports(),
                                   [](const jack_port_t* port) { return jack_port_connected(port) > 0; });
    }

    /// In order. Ports that the user has connected are left alone.
    void connectTo(const std::string& other) {
        const std::vector<std::string> names = client_.portsOf(other, JackPortIsOutput);
        for (std::size_t index = 0; index < std::min(names.size(), client_.ports().size()); ++index) {
            if (const jack_port_t* port = client_.ports()[index]; jack_port_connected(port) == 0) {
                jack_connect(client_.handle(), names[index].c_str(), jack_port_name(port));
            }
        }
    }

private:
    static int process(jack_nframes_t frames, void* self) {
        auto& input = *static_cast<JackInput*>(self);
        std::ranges::transform(input.client_.ports(), input.buffers_.begin(), [frames](jack_port_t* port) {
            return static_cast<const float*>(jack_port_get_buffer(port, frames));
        });
        input.ring_.write(static_cast<int>(frames),
                          [&](int frame, int channel) { return input.buffers_[channel][frame]; });
        return 0;
    }

    InputRing& ring_;
    std::vector<const float*> buffers_;
    JackClient client_{"Periphon"}; // last, so that its callbacks end first
};

} // namespace

void captureFromJack(const InputSpec& spec, InputRing& ring, const CaptureWatch& watch) {
    constexpr int kTurnsBetweenLooks = 50;
    const std::string other =
        spec.device.substr(std::min(spec.device.size(), std::string_view("jack:").size()));
    JackInput input(spec, ring);
    bool isConnected = false;
    for (int turn = 0; watch(isConnected); turn = (turn + 1) % kTurnsBetweenLooks) {
        input.followRate();
        if (turn == 0 && !other.empty()) {
            input.connectTo(other);
        }
        isConnected = turn == 0 ? input.isConnected() : isConnected;
        std::this_thread::sleep_for(5ms);
    }
}

} // namespace periphon
