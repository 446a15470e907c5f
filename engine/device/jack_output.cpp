#include "engine/device/jack_output.h"

#include <algorithm>

// It takes the place of PortAudio's function, which would open a client even for a stream on ALSA.
extern "C" int PaJack_Initialize(void** system, int /*index*/) { // NOLINT(readability-identifier-naming)
    *system = nullptr;
    return 0;
}

namespace periphon {

namespace {

constexpr jack_nframes_t kInterleavedFrames = 1024;

} // namespace

std::vector<DeviceInfo> jackOutputs() {
    const JackClient client("Periphon-list");
    std::vector<DeviceInfo> devices;
    for (const std::string& port : client.portsOf({}, JackPortIsInput)) {
        const std::string name = port.substr(0, port.find(':'));
        if (const auto known = std::ranges::find(devices, name, &DeviceInfo::name); known != devices.end()) {
            ++known->channels;
        } else if (!name.starts_with("Periphon")) {
            devices.push_back({name, DeviceInfo::kJack, 1, client.sampleRate()});
        }
    }
    return devices;
}

JackOutput::JackOutput(const DeviceInfo& device, int channels, Filler fill, std::atomic<int>& dropouts)
    : fill_(std::move(fill)), sampleRate_(device.sampleRate), interleaved_(kInterleavedFrames * channels) {
    for (int channel = 0; channel < channels; ++channel) {
        client_.addPort("out_" + std::to_string(channel + 1), JackPortIsOutput);
    }
    jack_set_xrun_callback(
        client_.handle(), [](void* count) { return ++*static_cast<std::atomic<int>*>(count), 0; }, &dropouts);
    client_.start(process, this);

    const std::vector<std::string> names = client_.portsOf(device.name, JackPortIsInput);
    for (int channel = 0; channel < std::min<int>(channels, std::ssize(names)); ++channel) {
        jack_connect(client_.handle(), jack_port_name(client_.ports()[channel]), names[channel].c_str());
    }
    destination_ = names.empty() ? "" : names.front();
    readLatency();
}

void JackOutput::readLatency() {
    jack_latency_range_t latency{};
    if (jack_port_t* port = jack_port_by_name(client_.handle(), destination_.c_str())) {
        jack_port_get_latency_range(port, JackPlaybackLatency, &latency);
    }
    latencySeconds_ = static_cast<double>(latency.max) / sampleRate_;
}

int JackOutput::process(jack_nframes_t frames, void* self) {
    auto& output = *static_cast<JackOutput*>(self);
    const std::vector<jack_port_t*>& ports = output.client_.ports();
    for (jack_nframes_t done = 0; done < frames; done += kInterleavedFrames) {
        const jack_nframes_t count = std::min(kInterleavedFrames, frames - done);
        output.fill_(std::span(output.interleaved_).first(count * ports.size()),
                     output.latencySeconds_ + static_cast<double>(done) / output.sampleRate_);
        for (std::size_t channel = 0; channel < ports.size(); ++channel) {
            float* samples = static_cast<float*>(jack_port_get_buffer(ports[channel], frames)) + done;
            for (jack_nframes_t frame = 0; frame < count; ++frame) {
                samples[frame] = output.interleaved_[frame * ports.size() + channel];
            }
        }
    }
    return 0;
}

} // namespace periphon
