#include "tests/desk/fake_bluez.h"

#include <QDBusConnection>
#include <QDBusConnectionInterface>
#include <QDBusMetaType>
#include <QDBusPendingCallWatcher>
#include <QDBusUnixFileDescriptor>
#include <QDBusVirtualObject>
#include <QFile>
#include <QSocketNotifier>
#include <QTimer>

#include <sys/socket.h>
#include <unistd.h>

namespace periphon::test {
namespace {

using Interfaces = QMap<QString, QVariantMap>;
using Objects = QMap<QDBusObjectPath, Interfaces>;

const QString kAdapter = "/org/bluez/hci0";
const QString kDevice = kAdapter + "/dev_98_D3_31_00_00_01";
const QString kService = kDevice + "/service0001";
const QString kNotifier = kService + "/char0002";

QString witUuid(const char* start) {
    return start + QString("-0000-1000-8000-00805f9a34fb");
}

} // namespace

class FakeBluez::Service : public QDBusVirtualObject {
public:
    Service(const QString& address, SensorModule& module)
        : bus_(QDBusConnection::connectToBus(address, address)), module_(module) {
        naming_.setTimerType(Qt::PreciseTimer);
        naming_.callOnTimeout([this] { world.isNamed = world.isNamed || world.isKnown; });
        qDBusRegisterMetaType<Interfaces>();
        qDBusRegisterMetaType<Objects>();
        if (!bus_.registerVirtualObject("/", this, QDBusConnection::SubPath) ||
            !bus_.registerService("org.bluez")) {
            qFatal("The simulated BlueZ does not start");
        }
    }
    ~Service() override {
        dropLink();
        bus_.unregisterObject("/", QDBusConnection::UnregisterTree);
        QDBusConnection::disconnectFromBus(bus_.name());
    }

    QString introspect(const QString& /*path*/) const override { return {}; }
    bool handleMessage(const QDBusMessage& call, const QDBusConnection& /*connection*/) override {
        QMetaObject::invokeMethod(
            this, [this, call] { answer(call); }, Qt::QueuedConnection);
        return true;
    }

    void dropLink() {
        module_.attach({});
        if (reader_) {
            close(static_cast<int>(reader_->socket()));
            reader_.reset();
        }
        if (std::exchange(isConnected_, false)) {
            announce(kDevice, "org.bluez.Device1", {{"Connected", false}, {"ServicesResolved", false}});
        }
    }

    World world;

private:
    struct Callback {
        QString owner;
        QString path;
    };

    Objects objects() const {
        Objects all;
        const auto add = [&](const QString& path, const char* interface, const QVariantMap& properties) {
            all[QDBusObjectPath(path)][QString("org.bluez.") + interface] = properties;
        };
        const auto addDevice = [&](const QString& path, QVariantMap properties) {
            properties.insert(
                {{"Adapter", QDBusObjectPath(kAdapter)}, {"RSSI", QVariant::fromValue<short>(-50)}});
            add(path, "Device1", properties);
        };
        if (!world.hasAdapter) {
            return all;
        }
        add(kAdapter, "Adapter1",
            {{"Address", "00:1A:7D:00:00:01"},
             {"Powered", world.isPowered},
             {"Discovering", world.isSearching}});
        addDevice(kAdapter + "/dev_00_11_22_33_44_55", {{"Address", "00:11:22:33:44:55"},
                                                        {"Alias", "Headphones"},
                                                        {"Paired", true},
                                                        {"Class", 0x240418U}});
        QVariantMap tracker{{"Address", kAddress},
                            {"Paired", world.isPaired},
                            {"Connected", isConnected_},
                            {"ServicesResolved", isConnected_}};
        tracker.insert(
            world.isLowEnergy
                ? QVariantMap{{"Alias", "WT901BLE68"}}
                : QVariantMap{{"Alias", world.isNamed ? "HC-06" : "98-D3-31-00-00-01"}, {"Class", 0x1F00U}});
        if (world.isKnown) {
            addDevice(kDevice, tracker);
        }
        if (world.isLowEnergy && isConnected_) {
            add(kService, "GattService1", {{"UUID", witUuid("0000ffe5")}, {"Primary", true}});
            add(kNotifier, "GattCharacteristic1",
                {{"UUID", witUuid("0000ffe4")}, {"Flags", QStringList{"notify"}}});
            add(kNotifier + "/desc0003", "GattDescriptor1",
                {{"UUID", "00002902-0000-1000-8000-00805f9b34fb"}});
            add(kService + "/char0004", "GattCharacteristic1",
                {{"UUID", witUuid("0000ffe9")}, {"Flags", QStringList{"write-without-response"}}});
        }
        return all;
    }

    void answer(const QDBusMessage& call) {
        const QString method = call.member();
        const QVariantList arguments = call.arguments();
        const QVariantMap properties =
            objects().value(QDBusObjectPath(call.path())).value(arguments.value(0).toString());
        QVariantList result;
        if (method == "GetManagedObjects") {
            result << QVariant::fromValue(objects());
        } else if (method == "Get") {
            result << QVariant::fromValue(QDBusVariant(properties.value(arguments[1].toString(), false)));
        } else if (method == "StartDiscovery" || method == "StopDiscovery") {
            discover(method == "StartDiscovery");
        } else if (method == "RemoveDevice") {
            world.isKnown = world.isPaired = false;
        } else if (method == "RegisterAgent") {
            agent_ = {call.service(), arguments[0].value<QDBusObjectPath>().path()};
        } else if (method == "RegisterProfile") {
            if (!profile_.owner.isEmpty() && bus_.interface()->isServiceRegistered(profile_.owner)) {
                return refuse(call, "NotPermitted");
            }
            profile_ = {call.service(), arguments[0].value<QDBusObjectPath>().path()};
        } else if (method == "UnregisterProfile") {
            profile_ = {};
        } else if (call.interface() == "org.bluez.Device1") {
            return answerForDevice(call);
        } else if (method == "StartNotify") {
            module_.attach([this](const QByteArray& bytes) {
                announce(kNotifier, "org.bluez.GattCharacteristic1", {{"Value", bytes}});
            });
        } else if (method == "WriteValue") {
            module_.hear(arguments[0].toByteArray());
        }
        bus_.send(call.createReply(result));
    }

    void answerForDevice(const QDBusMessage& call) {
        const QString method = call.member();
        if (method.startsWith("Disconnect") || method == "CancelPairing") {
            dropLink();
        } else if (call.path() != kDevice || !world.isInRange) {
            return refuse(call, method == "Pair" ? "ConnectionAttemptFailed" : "Failed");
        } else if (method == "Pair") {
            return pair(call);
        } else if (method == "Connect") {
            isConnected_ = true;
            ++world.connections;
            announce(kDevice, "org.bluez.Device1", {{"Connected", true}, {"ServicesResolved", true}});
        } else if (!world.isPaired || profile_.owner.isEmpty() ||
                   !call.arguments().value(0).toString().startsWith("00001101-")) {
            return refuse(call, "NotAvailable");
        } else {
            openChannel();
        }
        bus_.send(call.createReply());
    }

    void discover(bool on) {
        world.isSearching = on;
        world.searches += on ? 1 : 0;
        if (!on) {
            naming_.stop();
        } else if (!naming_.isActive()) {
            naming_.start(13'000); // the inquiry's 10.24 s, and the names of other devices
        }
        QTimer::singleShot(400, this, [this] {
            if (world.isSearching && world.isInRange && !std::exchange(world.isKnown, true)) {
                bus_.send(
                    QDBusMessage::createSignal("/", "org.freedesktop.DBus.ObjectManager", "InterfacesAdded")
                    << QDBusObjectPath(kDevice)
                    << QVariant::fromValue(objects().value(QDBusObjectPath(kDevice))));
            } else if (world.isSearching && !world.isKnown) {
                --world.searches;
                discover(true);
            }
        });
    }

    void pair(const QDBusMessage& call) {
        if (world.isPaired || agent_.owner != call.service()) {
            return refuse(call, world.isPaired ? "AlreadyExists" : "AuthenticationCanceled");
        }
        const QDBusMessage question =
            QDBusMessage::createMethodCall(agent_.owner, agent_.path, "org.bluez.Agent1", "RequestPinCode")
            << QDBusObjectPath(kDevice);
        connect(new QDBusPendingCallWatcher(bus_.asyncCall(question), this),
                &QDBusPendingCallWatcher::finished, this, [this, call](QDBusPendingCallWatcher* reply) {
                    world.isPaired = !reply->isError() && reply->reply().arguments().value(0) == world.pin;
                    world.pairings += world.isPaired ? 1 : 0;
                    bus_.send(world.isPaired
                                  ? call.createReply()
                                  : call.createErrorReply("org.bluez.Error.AuthenticationFailed", ""));
                });
    }

    void openChannel() {
        dropLink();
        std::array<int, 2> ends{};
        socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0, ends.data());
        bus_.send(QDBusMessage::createMethodCall(profile_.owner, profile_.path, "org.bluez.Profile1",
                                                 "NewConnection")
                  << QDBusObjectPath(kDevice) << QVariant::fromValue(QDBusUnixFileDescriptor(ends[1]))
                  << QVariantMap());
        close(ends[1]);
        ++world.connections;
        module_.attach([end = ends[0]](const QByteArray& bytes) {
            send(end, bytes.constData(), bytes.size(), MSG_NOSIGNAL);
        });
        reader_ = std::make_unique<QSocketNotifier>(ends[0], QSocketNotifier::Read);
        connect(reader_.get(), &QSocketNotifier::activated, this, [this, end = ends[0]] {
            std::array<char, 256> bytes{};
            const auto count = read(end, bytes.data(), bytes.size());
            reader_->setEnabled(count > 0);
            module_.hear({bytes.data(), std::max<qsizetype>(0, count)});
        });
    }

    void refuse(const QDBusMessage& call, const char* error) {
        bus_.send(call.createErrorReply(QString("org.bluez.Error.") + error, error));
    }
    void announce(const QString& path, const char* interface, const QVariantMap& changed) {
        bus_.send(QDBusMessage::createSignal(path, "org.freedesktop.DBus.Properties", "PropertiesChanged")
                  << interface << changed << QStringList());
    }

    QDBusConnection bus_;
    SensorModule& module_;
    bool isConnected_ = false;
    QTimer naming_;
    Callback agent_;
    Callback profile_;
    std::unique_ptr<QSocketNotifier> reader_;
};

FakeBluez::FakeBluez(SensorModule& module) {
    // Or Qt would run the bus name's owner with --version, and fall back on raw sockets.
    qputenv("BLUETOOTH_FORCE_DBUS_LE_VERSION", "5.66");
    background_.call([&] { service_ = std::make_unique<Service>(bus_.address(), module); });
}

FakeBluez::~FakeBluez() {
    background_.call([this] { service_.reset(); });
}

void FakeBluez::change(const std::function<void(World&)>& edit) {
    background_.call([&] { edit(service_->world); });
}

FakeBluez::World FakeBluez::world() {
    World copy;
    change([&](const World& world) { copy = world; });
    return copy;
}

void FakeBluez::dropLink() {
    background_.call([this] { service_->dropLink(); });
}

} // namespace periphon::test
