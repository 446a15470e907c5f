#include "engine/base/trouble.h"
#include "engine/device/jack_client.h"
#include "engine/live/capture.h"
#include "engine/live/port_choice.h"

#include <thread>

namespace periphon {

namespace {

using namespace std::chrono_literals;

class JackInput {
public:
    JackInput(const InputSpec& spec, InputRing& ring)
        : ring_(ring), buffers_(ring.channels()), sources_(ring.channels()) {
        for (int channel = 0; channel < ring.channels(); ++channel) {
            client_.addPort(channel < spec.channels ? "in_" + std::to_string(channel + 1) : "ltc",
                            JackPortIsInput);
        }
        followRate();
        client_.start(process, this);
    }

    void followRate() { ring_.setSampleRate(client_.sampleRate()); }

    int connectedChannels() const {
        return static_cast<int>(std::ranges::count_if(
            client_.ports(), [](const jack_port_t* port) { return jack_port_connected(port) > 0; }));
    }

    /// Ports that the user has connected are left alone. A DAW makes its ports one by one as it loads, so an
    /// earlier choice may have to be undone.
    void connectAs(const InputSpec& spec) {
        const std::vector<std::string> chosen = choosePorts(spec, client_.portsOf({}, JackPortIsOutput));
        for (std::size_t index = 0; index < chosen.size(); ++index) {
            const jack_port_t* port = client_.ports()[index];
            if (!sources_[index].empty() && sources_[index] != chosen[index]) {
                jack_disconnect(client_.handle(), sources_[index].c_str(), jack_port_name(port));
                sources_[index].clear();
            }
            if (!chosen[index].empty() && jack_port_connected(port) == 0 &&
                jack_connect(client_.handle(), chosen[index].c_str(), jack_port_name(port)) == 0) {
                sources_[index] = chosen[index];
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
    std::vector<std::string> sources_; // of the connections that were made here
    JackClient client_{"Periphon"};    // last, so that its callbacks end first
};

} // namespace

void captureFromJack(const InputSpec& spec, InputRing& ring, const CaptureWatch& watch) {
    JackInput input(spec, ring);
    int connected = 0;
    for (Clock::time_point nextLook = Clock::now(); watch(connected);) {
        input.followRate();
        if (Clock::now() >= nextLook) { // by the clock, since a busy computer stretches each turn
            nextLook = Clock::now() + 250ms;
            input.connectAs(spec);
            connected = input.connectedChannels();
        }
        std::this_thread::sleep_for(5ms);
    }
}

std::vector<std::string> jackInputNames() {
    constexpr int kFewestChannels = 4;
    std::vector<std::string> names;
    try {
        for (const auto& [client, ports] : JackClient("Periphon-list").otherClients(JackPortIsOutput)) {
            if (ports >= kFewestChannels) {
                names.push_back("jack:" + client);
            }
        }
    } catch (const InputError&) {
        return {};
    }
    return names;
}

} // namespace periphon
