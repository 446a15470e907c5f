#include "engine/device/device_list.h"
#include "engine/base/trouble.h"
#include "engine/device/hidden_alsa_device.h"
#include "engine/device/jack_open.h"
#include "engine/device/jack_output.h"

#include <algorithm>
#include <portaudio.h>

#include <mutex>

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

/// PortAudio's start and end are not thread-safe, and a device thread that was left behind may still be in
/// one.
std::mutex& portAudioMutex() {
    static std::mutex mutex;
    return mutex;
}

} // namespace

DeviceList::DeviceList() : ticket_(takeTicket()) {
    std::vector<DeviceInfo> ofJack = ticket_.hasServer() ? jackOutputs() : std::vector<DeviceInfo>();
    const std::lock_guard lock(portAudioMutex());
    // PortAudio tries every device, and ALSA's JACK plug-in would lock JACK's database to find no server.
    std::optional<HiddenAlsaDevice> hidden;
    if (!ticket_.hasServer()) {
        hidden.emplace("jack");
    }
    if (const PaError error = Pa_Initialize(); error != paNoError) {
        throw InputError(std::string("The sound system does not start: ") + Pa_GetErrorText(error) + ".");
    }
    for (int index = 0; index < Pa_GetDeviceCount(); ++index) {
        const PaDeviceInfo& device = *Pa_GetDeviceInfo(index);
        const PaHostApiInfo& system = *Pa_GetHostApiInfo(device.hostApi);
        if (device.maxOutputChannels > 0 && system.type != paJACK) {
            DeviceInfo& info =
                devices_.emplace_back(DeviceInfo{device.name, system.name, device.maxOutputChannels,
                                                 static_cast<int>(device.defaultSampleRate), false, index});
            // While ALSA's default does not open, PortAudio calls any card that does the default.
            info.isDefault = index == Pa_GetDefaultOutputDevice() && !info.isBareCard();
        }
    }
    // ALSA's default may not be set up to reach the desktop's server, whose own output is the one meant.
    for (const char* server : {"pipewire", "pulse"}) {
        if (const auto found = std::ranges::find(devices_, server, &DeviceInfo::name);
            found != devices_.end()) {
            found->isDefault = found->isDefault || std::ranges::none_of(devices_, &DeviceInfo::isDefault);
        }
    }
    if (!ofJack.empty()) {
        ofJack.front().isDefault = std::ranges::none_of(devices_, &DeviceInfo::isDefault);
    }
    devices_.insert(devices_.end(), ofJack.begin(), ofJack.end());
}

DeviceList::~DeviceList() {
    const std::lock_guard lock(portAudioMutex());
    Pa_Terminate();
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
