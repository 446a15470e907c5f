// What QtBluetooth cannot do, asked of the system itself: Qt has no way to give a PIN, and drops the reason
// for a failure.
#pragma once

#include "engine/base/trouble.h"

#include <QObject>

#include <chrono>
#include <functional>
#include <memory>
#include <optional>

namespace periphon::bluetooth {

constexpr std::chrono::milliseconds kPollTime(300);

struct Device {
    QString path;
    QString address;
    QString name;
    bool isPaired = false;
    bool isLowEnergy = false;
    bool isClassic = false;

    /// Until a device has told its name, BlueZ calls it by its address.
    bool hasName() const { return !name.isEmpty() && QString(name).replace('-', ':') != address; }
    bool looksLikeTracker() const;
    /// "HC-06 (98:D3:31:00:00:01)"
    QString label() const { return name.isEmpty() ? address : name + " (" + address + ")"; }
    Warning outOfRange() const;
};

/// The first adapter, which is the one that Qt uses.
struct Adapter {
    QString path;
    QList<Device> devices;          ///< paired, or lately seen
    std::optional<Warning> trouble; ///< why it cannot be used
};

/// Whether a search that has run so long should end. It goes on while a classic device, such as an HC-06, has
/// been found and has not yet told its name.
bool isSearchOver(const Adapter& adapter, std::chrono::milliseconds elapsed);

/// These two wait for the answer.
Adapter readAdapter();
void unpair(const QString& address);

using PairingDone = std::function<void(const std::optional<Warning>& failure)>;
/// Pairs with one device, and gives the PIN to no other. Destroying the result cancels the pairing.
std::unique_ptr<QObject> startPairing(const Device& device, const QString& pin, const PairingDone& done);

} // namespace periphon::bluetooth
