#pragma once

#include <QBluetoothDeviceDiscoveryAgent>

namespace periphon {

/// The radio looks for devices for as long as it lives. Qt's own agent would leave it looking.
class RadioSearch {
public:
    RadioSearch() { agent_.start(); }
    ~RadioSearch() { agent_.stop(); }

private:
    QBluetoothDeviceDiscoveryAgent agent_;
};

} // namespace periphon
