#include "engine/device/device_list.h"
#include "engine/base/trouble.h"

#include <algorithm>

namespace periphon {

namespace {

JackTicket takeTicket() {
    std::optional<JackTicket> ticket = JackTicket::take();
    if (!ticket) {
        throw InputError("The JACK server has gone.");
    }
    return std::move(*ticket);
}

/// A card's number depends on when it was plugged in.
std::string withoutCardNumber(std::string name) {
    if (const std::size_t at = name.find("(hw:"); at != std::string::npos) {
        name.erase(at + 4, name.find(',', at) - at - 4);
    }
    return name;
}

} // namespace

DeviceList::DeviceList() : ticket_(takeTicket()) {
    // If ALSA has no default device, use the desktop's sound server, or else JACK's first output.
    for (const char* server : {"pipewire", "pulse"}) {
        if (const auto found = std::ranges::find(devices_, server, &DeviceInfo::name);
            found != devices_.end()) {
            found->isDefault = found->isDefault || std::ranges::none_of(devices_, &DeviceInfo::isDefault);
        }
    }
    for (DeviceInfo& device : ticket_.hasServer() ? jack_->outputs() : std::vector<DeviceInfo>()) {
        device.isDefault = std::ranges::none_of(devices_, &DeviceInfo::isDefault);
        devices_.push_back(std::move(device));
    }
}

const DeviceInfo& DeviceList::find(const std::string& name) const {
    try {
        return findDevice(devices_, name);
    } catch (const InputError& error) {
        throw InputError(error.what() + (isJackStuck() ? " " + whyJackIsStuck() : ""));
    }
}

const DeviceInfo& findDevice(const std::vector<DeviceInfo>& devices, const std::string& name) {
    if (devices.empty()) {
        throw InputError("No sound device was found.");
    }
    const auto exact = std::ranges::find_if(devices, [&](const DeviceInfo& device) {
        return name.empty() ? device.isDefault : device.name == name;
    });
    if (exact != devices.end()) {
        return *exact;
    }
    if (name.empty()) {
        throw InputError("The system's default sound device does not open; the Sound menu has others.");
    }
    const bool isWhole = name.ends_with(')');
    const auto matches = [&](const DeviceInfo& device) {
        return device.name.find(name) != std::string::npos ||
               (isWhole && withoutCardNumber(device.name) == withoutCardNumber(name));
    };
    const auto count = std::ranges::count_if(devices, matches);
    if (count != 1) {
        throw InputError(count == 0 ? "The sound device \"" + name + "\" is not connected, or is busy."
                                    : "Several sound devices have \"" + name + "\" in their name.");
    }
    return *std::ranges::find_if(devices, matches);
}

} // namespace periphon
