// The two ways to a Bluetooth device that has been found and, if need be, paired.
#pragma once

#include "tracker/links/bluez.h"
#include "tracker/links/link.h"

namespace periphon {

std::unique_ptr<Link> openRfcomm(const bluez::Device& device, LinkListener& listener);
std::unique_ptr<Link> openBle(const bluez::Device& device, LinkListener& listener);

inline Warning linkDropped(const bluez::Device& device) {
    return {
        "lost",
        QObject::tr("The link to the tracker %1 dropped. Reconnecting…").arg(device.label()).toStdString()};
}

} // namespace periphon
