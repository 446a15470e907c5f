// What QtBluetooth cannot do, asked of BlueZ itself: it has no way to give a PIN, and it drops the reason
// for a failure. Linux only.
#pragma once

#include "engine/base/trouble.h"

#include <QDBusContext>
#include <QDBusObjectPath>
#include <QObject>

#include <chrono>
#include <functional>
#include <optional>

namespace periphon::bluez {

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
Adapter look();
void unpair(const QString& address);

/// Pairs with one device, and gives the PIN for that one alone.
class Pairing : public QObject, protected QDBusContext {
    Q_OBJECT
    Q_CLASSINFO("D-Bus Interface", "org.bluez.Agent1")

public:
    using Done = std::function<void(const std::optional<Warning>& failure)>;

    Pairing(Device device, QString pin, const Done& done);
    ~Pairing() override;

public slots:
    // NOLINTBEGIN(readability-identifier-naming): BlueZ's names
    QString RequestPinCode(const QDBusObjectPath& device);
    uint RequestPasskey(const QDBusObjectPath& device) { return RequestPinCode(device).toUInt(); }
    void RequestConfirmation(const QDBusObjectPath& device, uint /*passkey*/) { RequestPinCode(device); }
    void Cancel() {}
    void Release() {}
    // NOLINTEND(readability-identifier-naming)

private:
    Device device_;
    QString pin_;
    bool finished_ = false;
};

} // namespace periphon::bluez
