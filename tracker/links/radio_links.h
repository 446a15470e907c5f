// Scanning for Bluetooth devices, and the two kinds of link to a device that has been found.
#pragma once

#include "tracker/links/link.h"
#include "tracker/platform/bluetooth.h"

#include <QBluetoothDeviceDiscoveryAgent>

namespace periphon {

/// Scans for devices for as long as it lives. Qt's own agent does not stop the scan when it is destroyed.
class RadioSearch {
public:
    RadioSearch() { agent_.start(); }
    ~RadioSearch() { agent_.stop(); }

private:
    QBluetoothDeviceDiscoveryAgent agent_;
};

std::unique_ptr<Link> openRfcomm(const bluetooth::Device& device, LinkListener& listener);
std::unique_ptr<Link> openBle(const bluetooth::Device& device, LinkListener& listener);

inline Warning linkDropped(const bluetooth::Device& device) {
    return {
        "lost",
        QObject::tr("The link to the tracker %1 dropped. Reconnecting…").arg(device.label()).toStdString()};
}

} // namespace periphon
