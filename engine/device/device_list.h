#pragma once

#include "engine/device/jack_ticket.h"
#include "engine/device/sound_backend.h"

namespace periphon {

/// Finds a device by its whole name, or else by a part that only one name has. The card's number may have
/// changed. An empty name means the default device. Throws InputError.
const DeviceInfo& findDevice(const std::vector<DeviceInfo>& devices, const std::string& name);

/// The output devices of all backends, as they were when the list was made. The list must outlive the streams
/// opened on them.
class DeviceList {
public:
    DeviceList();

    const std::vector<DeviceInfo>& devices() const { return devices_; }
    /// As `findDevice`. Its error also tells why JACK's devices are missing.
    const DeviceInfo& find(const std::string& name) const;
    const SoundBackend& backendOf(const DeviceInfo& device) const {
        return device.system == DeviceInfo::kJack ? *jack_ : *portAudio_;
    }
    /// Whether the JACK server has died, and only this list keeps the process from joining a new one.
    bool isOutdated() const { return ticket_.hasServerDied() && ticket_.isTheLast(); }

private:
    JackTicket ticket_; // ALSA has a plug-in for JACK too
    std::unique_ptr<SoundBackend> jack_ = makeJackBackend();
    std::unique_ptr<SoundBackend> portAudio_ = makePortAudioBackend(ticket_.hasServer());
    std::vector<DeviceInfo> devices_ = portAudio_->outputs();
};

} // namespace periphon
