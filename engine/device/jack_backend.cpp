#include "engine/device/jack_client.h"
#include "engine/device/sound_backend.h"

#include <algorithm>
#include <atomic>

namespace periphon {
namespace {

constexpr jack_nframes_t kInterleavedFrames = 1024;

class JackStream final : public SoundBackend::Stream {
public:
    JackStream(const DeviceInfo& device, int channels, SoundBackend::Callback& callback)
        : callback_(callback), sampleRate_(device.sampleRate), interleaved_(kInterleavedFrames * channels) {
        for (int channel = 0; channel < channels; ++channel) {
            client_.addPort("out_" + std::to_string(channel + 1), JackPortIsOutput);
        }
        jack_set_xrun_callback(
            client_.handle(),
            [](void* self) { return static_cast<JackStream*>(self)->callback_.countDropout(), 0; }, this);
        client_.start(process, this);

        const std::vector<std::string> names = client_.portsOf(device.name, JackPortIsInput);
        for (int channel = 0; channel < std::min<int>(channels, std::ssize(names)); ++channel) {
            jack_connect(client_.handle(), jack_port_name(client_.ports()[channel]), names[channel].c_str());
        }
        destination_ = names.empty() ? "" : names.front();
    }

    double readLatencySeconds() override {
        jack_latency_range_t latency{};
        if (jack_port_t* port = jack_port_by_name(client_.handle(), destination_.c_str())) {
            jack_port_get_latency_range(port, JackPlaybackLatency, &latency);
        }
        return latencySeconds_ = static_cast<double>(latency.max) / sampleRate_;
    }

private:
    static int process(jack_nframes_t frames, void* self) {
        auto& stream = *static_cast<JackStream*>(self);
        const std::vector<jack_port_t*>& ports = stream.client_.ports();
        for (jack_nframes_t done = 0; done < frames; done += kInterleavedFrames) {
            const jack_nframes_t count = std::min(kInterleavedFrames, frames - done);
            stream.callback_.fill(std::span(stream.interleaved_).first(count * ports.size()),
                                  stream.latencySeconds_ + static_cast<double>(done) / stream.sampleRate_);
            for (std::size_t channel = 0; channel < ports.size(); ++channel) {
                float* samples = static_cast<float*>(jack_port_get_buffer(ports[channel], frames)) + done;
                for (jack_nframes_t frame = 0; frame < count; ++frame) {
                    samples[frame] = stream.interleaved_[frame * ports.size() + channel];
                }
            }
        }
        return 0;
    }

    SoundBackend::Callback& callback_;
    int sampleRate_;
    std::string destination_; // the first port that the stream plays to
    std::vector<float> interleaved_;
    std::atomic<double> latencySeconds_ = 0;
    JackClient client_{"Periphon-out"}; // last, so that its callbacks end first
};

/// Each JACK client that takes sound is a device.
class JackBackend final : public SoundBackend {
public:
    std::vector<DeviceInfo> outputs() const override {
        const JackClient client("Periphon-list");
        std::vector<DeviceInfo> devices;
        for (const auto& [name, ports] : client.otherClients(JackPortIsInput)) {
            devices.push_back({name, DeviceInfo::kJack, ports, client.sampleRate()});
        }
        return devices;
    }

    int sampleRateFor(const DeviceInfo& device, int /*channels*/, double /*queueSeconds*/) const override {
        return device.sampleRate;
    }

    std::unique_ptr<Stream> open(const DeviceInfo& device, const Format& format,
                                 Callback& callback) const override {
        return std::make_unique<JackStream>(device, format.channels, callback);
    }
};

} // namespace

std::unique_ptr<SoundBackend> makeJackBackend() {
    return std::make_unique<JackBackend>();
}

} // namespace periphon
