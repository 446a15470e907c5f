#pragma once

#include "engine/device/jack_ticket.h"

#include <string>
#include <vector>

namespace periphon {

struct DeviceInfo {
    static constexpr const char* kJack = "JACK Audio Connection Kit";

    std::string name;
    std::string system; ///< such as ALSA or JACK
    int channels = 0;
    int sampleRate = 0; ///< the device's own preference
    bool isDefault = false;
    int index = 0;

    /// With none of ALSA's plug-ins before it.
    bool isBareCard() const { return system == "ALSA" && name.find("(hw:") != std::string::npos; }
    /// It may lead to PulseAudio or PipeWire.
    bool isAlsaPlugin() const { return system == "ALSA" && !isBareCard(); }
    bool operator==(const DeviceInfo&) const = default;
};

/// By its whole name, else by a part that only one name has, whatever number its card has today; empty for
/// the default. Throws InputError.
const DeviceInfo& findDevice(const std::vector<DeviceInfo>& devices, const std::string& name);

/// The output devices, as they were when it was made. It must outlive the streams opened on them.
class DeviceList {
public:
    DeviceList();
    ~DeviceList();
    DeviceList(const DeviceList&) = delete;
    DeviceList& operator=(const DeviceList&) = delete;

    const std::vector<DeviceInfo>& devices() const { return devices_; }
    /// As `findDevice`. Its error also tells why JACK's devices are missing.
    const DeviceInfo& find(const std::string& name) const;
    /// A JACK server has died, and all its other users wait for this to end.
    bool isOutdated() const { return ticket_.isVoid() && ticket_.isTheLast(); }

private:
    JackTicket ticket_; // ALSA has a plug-in for JACK too
    std::vector<DeviceInfo> devices_;
};

} // namespace periphon
