#include "engine/live/port_choice.h"

#include <algorithm>
#include <iterator>

namespace periphon {
namespace {

using PortNames = std::vector<std::string>;

PortNames portsBeginning(const std::string& start, const PortNames& names) {
    PortNames found;
    std::ranges::copy_if(names, std::back_inserter(found),
                         [&](const std::string& name) { return name.starts_with(start); });
    return found;
}

PortNames portsOfTarget(const std::string& target, const PortNames& outputs) {
    const bool namesABus = target.find(':') != std::string::npos;
    for (const std::string& start : {target + ":Master/", target + ":", target + "/", target}) {
        if (PortNames found = portsBeginning(start, outputs);
            !found.empty() && (namesABus || start.starts_with(target + ":"))) {
            return found;
        }
    }
    return {};
}

/// JACK gives a new port the place of any that has gone, so the order of its list cannot be trusted.
void sortPortsByNumber(PortNames& names) {
    const auto stem = [](const std::string& name) {
        return name.substr(0, name.find_last_not_of("0123456789") + 1);
    };
    if (std::ranges::all_of(names, [&](const std::string& name) { return stem(name) == stem(names[0]); })) {
        std::ranges::sort(names, {}, [](const std::string& name) { return std::pair(name.size(), name); });
    }
}

bool isTimecodePort(const std::string& name) {
    const std::string own = name.substr(name.find(':') + 1);
    return (own.starts_with("LTC") || own.starts_with("ltc")) && own.find('/') == std::string::npos;
}

} // namespace

std::vector<std::string> choosePorts(const InputSpec& spec, const std::vector<std::string>& outputs) {
    const std::string target =
        spec.device.substr(std::min(spec.device.size(), std::string_view("jack:").size()));
    PortNames chosen = target.empty() ? PortNames() : portsOfTarget(target, outputs);
    std::erase_if(chosen, isTimecodePort);
    sortPortsByNumber(chosen);
    chosen.resize(spec.channels + (spec.hasTimecode ? 1 : 0));

    const PortNames ofClient = portsBeginning(target.substr(0, target.find(':')) + ":", outputs);
    if (const auto timecode = std::ranges::find_if(ofClient, isTimecodePort);
        spec.hasTimecode && timecode != ofClient.end()) {
        chosen.back() = *timecode;
    }
    return chosen;
}

} // namespace periphon
