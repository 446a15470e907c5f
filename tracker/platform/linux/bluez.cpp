#include "tracker/platform/bluetooth.h"

#include <QDBusArgument>
#include <QDBusConnection>
#include <QDBusContext>
#include <QDBusPendingCallWatcher>

namespace periphon::bluetooth {
namespace {

constexpr int kAnswerMilliseconds = 3000;
constexpr int kPairMilliseconds = 40'000;
constexpr const char* kAgentPath = "/periphon/agent";

QDBusMessage request(const QString& path, const QString& interface, const char* method,
                     const QVariantList& arguments = {}) {
    QDBusMessage message = QDBusMessage::createMethodCall("org.bluez", path, interface, method);
    message.setArguments(arguments);
    return message;
}

QDBusMessage answerTo(const QDBusMessage& message) {
    return QDBusConnection::systemBus().call(message, QDBus::Block, kAnswerMilliseconds);
}

Device deviceOf(const QString& path, const QVariantMap& properties) {
    Device device{path, properties.value("Address").toString(),
                  properties.value("Alias", properties.value("Name")).toString(),
                  properties.value("Paired").toBool()};
    const QString services = properties.value("UUIDs").toStringList().join(' ');
    device.isClassic = properties.contains("Class");
    device.isLowEnergy = services.contains("0000ffe5-") ||
                         (device.name.contains("WT") && !device.isClassic && !services.contains("00001101-"));
    return device;
}

} // namespace

bool Device::looksLikeTracker() const {
    return name.startsWith("HC-0") || name.startsWith("WT") || name.startsWith("BWT");
}

Warning Device::outOfRange() const {
    return {"out-of-range",
            QObject::tr("The tracker %1 is out of range or switched off. Switch it on and bring it closer.")
                .arg(label())
                .toStdString()};
}

// Linux inquires for 10.24 s. Only then does it ask for names, for as long again, and the last question may
// take 5.12 s to fail.
bool isSearchOver(const Adapter& adapter, std::chrono::milliseconds elapsed) {
    const bool awaitsAName = std::ranges::any_of(
        adapter.devices, [](const Device& device) { return device.isClassic && !device.hasName(); });
    return elapsed >= std::chrono::seconds(awaitsAName ? 26 : 12);
}

Adapter readAdapter() {
    const QDBusMessage answer =
        answerTo(request("/", "org.freedesktop.DBus.ObjectManager", "GetManagedObjects"));
    QMap<QDBusObjectPath, QMap<QString, QVariantMap>> objects;
    if (answer.signature() == "a{oa{sa{sv}}}") {
        answer.arguments().constFirst().value<QDBusArgument>() >> objects;
    }
    Adapter adapter{.trouble =
                        Warning{"no-adapter",
                                QObject::tr("No Bluetooth adapter was found. Plug one in, and check that the "
                                            "Bluetooth service is running.")
                                    .toStdString()}};
    for (const auto& [path, interfaces] :
         objects.asKeyValueRange()) { // in order, so an adapter comes before its devices
        if (adapter.path.isEmpty() && interfaces.contains("org.bluez.Adapter1")) {
            adapter.path = path.path();
            adapter.trouble =
                Warning{"bluetooth-off",
                        QObject::tr("Bluetooth is switched off. Switch it on in the system's settings.")
                            .toStdString()};
            if (interfaces.value("org.bluez.Adapter1").value("Powered").toBool()) {
                adapter.trouble.reset();
            }
        } else if (interfaces.contains("org.bluez.Device1") && path.path().startsWith(adapter.path + "/")) {
            adapter.devices << deviceOf(path.path(), interfaces.value("org.bluez.Device1"));
        }
    }
    return adapter;
}

void unpair(const QString& address) {
    const Adapter adapter = readAdapter();
    for (const Device& device : adapter.devices) {
        if (device.address == address) {
            answerTo(
                request(adapter.path, "org.bluez.Adapter1", "RemoveDevice", {QDBusObjectPath(device.path)}));
        }
    }
}

/// BlueZ asks the agent of whoever called Pair, so this need not become the desktop's default agent.
class Pairing : public QObject, protected QDBusContext {
    Q_OBJECT
    Q_CLASSINFO("D-Bus Interface", "org.bluez.Agent1")

public:
    Pairing(Device device, QString pin, const PairingDone& done)
        : device_(std::move(device)), pin_(std::move(pin)) {
        QDBusConnection bus = QDBusConnection::systemBus();
        bus.registerObject(kAgentPath, this, QDBusConnection::ExportAllSlots);
        answerTo(request("/org/bluez", "org.bluez.AgentManager1", "RegisterAgent",
                         {QDBusObjectPath(kAgentPath), "KeyboardDisplay"}));
        auto* watcher = new QDBusPendingCallWatcher(
            bus.asyncCall(request(device_.path, "org.bluez.Device1", "Pair"), kPairMilliseconds), this);
        connect(watcher, &QDBusPendingCallWatcher::finished, this, [this, watcher, done] {
            finished_ = true;
            const QString error = watcher->error().name().section('.', -1);
            if (error.isEmpty() || error == "AlreadyExists") {
                done(std::nullopt);
            } else if (error == "AuthenticationFailed" || error == "AuthenticationRejected") {
                done(Warning{"wrong-pin",
                             tr("The tracker %1 refused the PIN %2. Most take 1234, and some 0000.")
                                 .arg(device_.label(), pin_)
                                 .toStdString()});
            } else {
                done(device_.outOfRange());
            }
        });
    }

    ~Pairing() override {
        QDBusConnection bus = QDBusConnection::systemBus();
        if (!finished_) {
            bus.send(request(device_.path, "org.bluez.Device1", "CancelPairing"));
        }
        bus.send(request("/org/bluez", "org.bluez.AgentManager1", "UnregisterAgent",
                         {QDBusObjectPath(kAgentPath)}));
        bus.unregisterObject(kAgentPath);
    }

public slots:
    // NOLINTBEGIN(readability-identifier-naming): BlueZ's names
    QString RequestPinCode(const QDBusObjectPath& device) {
        if (device.path() != device_.path) {
            sendErrorReply("org.bluez.Error.Rejected");
            return {};
        }
        return pin_;
    }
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

std::unique_ptr<QObject> startPairing(const Device& device, const QString& pin, const PairingDone& done) {
    return std::make_unique<Pairing>(device, pin, done);
}

} // namespace periphon::bluetooth

#include "bluez.moc"
