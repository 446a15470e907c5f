// The real program's "track", against simulated devices on a pseudo-terminal, UDP, a private JACK and a
// private BlueZ.
#include "tests/desk/fake_bluez.h"
#include "tests/desk/jack_server.h"
#include "tests/desk/ports.h"
#include "tests/desk/sound_server.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

#include <RtMidi.h>

using namespace periphon::test;

namespace {

using Family = SensorModule::Family;
using World = FakeBluez::World;

class Track {
public:
    explicit Track(const QStringList& arguments) {
        process.start(PERIPHON_PROGRAM, QStringList{"track"} + arguments);
    }

    /// `poke` is called while it waits.
    bool comesTo(
        const Quat& pose, const std::function<void()>& poke = [] {}) {
        return eventually([&] {
            poke();
            process.waitForReadyRead(10);
            while (process.canReadLine()) {
                const QByteArrayList words = process.readLine().trimmed().split(' ');
                last_ = Quat::ofHead(words.at(0).toDouble(), words.at(1).toDouble(), words.at(2).toDouble());
            }
            return last_ && degreesBetween(*last_, pose) < 0.1;
        });
    }
    bool comesToSay(const QString& text) {
        return eventually([&] { return messages().contains(text); });
    }
    QString messages() {
        process.waitForFinished(1);
        return messages_ += process.readAllStandardError();
    }

    Daemon process;

private:
    std::optional<Quat> last_;
    QString messages_;
};

const Quat kTurned = Quat::ofHead(-130, 35, -50);

} // namespace

class LinksTest : public QObject {
    Q_OBJECT

    SoundServer home_;
    QString port_ = scratch("ttyUSB0");

private slots:
    void everyProtocolArrivesOverItsLink() {
        for (const TrackerKind& kind : trackerKinds()) {
            using enum TrackerKind::Link;
            if (kind.link == Midi) {
                continue;
            }
            const SerialCable cable(port_);
            const quint16 udp = freePort();
            Track track({kind.link == Stream
                             ? "serial:" + port_
                             : (kind.link == Osc ? "osc:" : "opentrack:") + QString::number(udp)});
            QVERIFY2(track.comesTo(kTurned,
                                   [&] {
                                       kind.link == Stream ? cable.write(kind.packets(kTurned).join())
                                                           : sendTo(udp, kind.packets(kTurned));
                                   }),
                     kind.name);
        }
    }

    void aWiredModuleIsFoundAtItsBaudRateAndSpedUp_data() {
        QTest::addColumn<Family>("family");
        QTest::addColumn<int>("baud");
        QTest::newRow("MPU9250 at 9600") << Family::Jy901 << 9600;
        QTest::newRow("MPU9250 at 57600") << Family::Jy901 << 57600;
        QTest::newRow("MPU6050 at 9600") << Family::Jy61 << 9600;
    }
    void aWiredModuleIsFoundAtItsBaudRateAndSpedUp() {
        QFETCH(Family, family);
        QFETCH(int, baud);
        SensorModule module(family);
        module.change([&](SensorModule::State& state) { state.baud = baud; });
        auto cable = std::make_unique<SerialCable>(port_, &module);
        Track track({"serial:" + port_});
        QVERIFY(eventually([&] { return module.state().hertz == 100; }));
        module.turnTo(kTurned);
        QVERIFY(track.comesTo(kTurned));
        QCOMPARE(module.state().commands.contains("63"), family == Family::Jy61);

        cable.reset();
        QVERIFY(track.comesToSay("unplugged"));
        module.turnTo({});
        cable = std::make_unique<SerialCable>(port_, &module);
        QVERIFY(track.comesTo({}));
    }

    void aBoardThatWaitsForAByteIsWoken() {
        const SerialCable cable(port_);
        Track track({"serial:" + port_});
        QByteArray heard;
        QVERIFY(eventually([&] { return (heard += cable.read()).contains("#o1"); }));
    }

    void aFadingBatteryAndARateThatStaysLowAreReported() {
        SensorModule module;
        module.change([](SensorModule::State& state) { state = {.volts = 3.4, .needsPowerCycle = true}; });
        const SerialCable cable(port_, &module);
        Track track({"serial:" + port_});
        QVERIFY(track.comesToSay("battery"));
        QVERIFY(track.comesToSay("off and on again"));
    }

    void whatCannotBeOpenedIsAnError() {
        QUdpSocket taken;
        taken.bind(QHostAddress::LocalHost);
        const QList<std::pair<QString, QString>> cases{
            {"osc:" + QString::number(taken.localPort()), "is taken"},
            {"serial:" + scratch("absent"), "no serial port"},
            {"serial:" + writeBytes("plain", "x"), "cannot be used as"},
            {"midi:absent", "No MIDI port"},
            {"bluetooth", "No Bluetooth adapter"}};
        for (const auto& [spec, cause] : cases) {
            const Outcome outcome = run(PERIPHON_PROGRAM, {"track", spec});
            QCOMPARE(outcome.status, 1);
            CHECK_CONTAINS(outcome.errors, cause);
            QCOMPARE(outcome.errors.count('\n'), 1);
        }
        QCOMPARE(readBytes(scratch("plain")), "x");
        for (const char* spec : {"osc", "osc:0", "osc:70000", "serial", "bluetooth:12", "wifi"}) {
            QCOMPARE(run(PERIPHON_PROGRAM, {"track", spec}).status, 2);
        }
    }

    void aPortListensOnLoopbackUntilTheNetworkIsAllowed() {
        for (const bool allowed : {false, true}) {
            const quint16 udp = freePort();
            Track track(QStringList{"osc:" + QString::number(udp), "--invert", "yaw, roll"} +
                        QStringList(allowed ? 1 : 0, "--allow-network"));
            QVERIFY(track.comesTo(Quat::ofHead(-10, 0, -30), [&] {
                sendTo(udp, {oscMessage("/ypr", {10, 0, 30})});
            }));
            const QByteArray sockets = readBytes("/proc/net/udp") + readBytes("/proc/net/udp6");
            QCOMPARE(sockets.contains(QString::asprintf("00000000:%04X ", udp).toUtf8()), allowed);
            QVERIFY(track.comesToSay("stopped sending"));
        }
    }

    void midiArrivesThroughARealServer() {
        const JackServer jack;
        RtMidiOut out(RtMidi::UNIX_JACK, "Head Tracker");
        RtMidiIn in(RtMidi::UNIX_JACK, "Head Tracker in");
        out.openVirtualPort();
        in.openVirtualPort();
        in.ignoreTypes(false);
        CHECK_CONTAINS(run(PERIPHON_PROGRAM, {"devices"}).output, "midi:Head Tracker");
        for (const TrackerKind& kind : trackerKinds()) {
            if (kind.link == TrackerKind::Link::Midi) {
                Track track({"midi:head tracker"});
                std::vector<unsigned char> start;
                QVERIFY(eventually([&] { return in.getMessage(&start), !start.empty(); }));
                QCOMPARE(QByteArray(reinterpret_cast<const char*>(start.data()), std::ssize(start)).toHex(),
                         "f000214200002801050340f7");
                QVERIFY2(track.comesTo(kTurned,
                                       [&] {
                                           for (const QByteArray& message : kind.packets(kTurned)) {
                                               out.sendMessage(reinterpret_cast<const unsigned char*>(
                                                                   message.constData()),
                                                               message.size());
                                           }
                                       }),
                         kind.name);
                while (in.getMessage(&start), !start.empty()) {
                }
            }
        }
    }

    void eachBluetoothFaultHasItsOwnMessage_data() {
        QTest::addColumn<World>("world");
        QTest::addColumn<QString>("cause");
        QTest::newRow("no adapter") << World{.hasAdapter = false} << "No Bluetooth adapter";
        QTest::newRow("off") << World{.isPowered = false} << "Bluetooth is switched off";
        QTest::newRow("wrong PIN") << World{.pin = "0000"} << "refused the PIN 1234";
        QTest::newRow("gone before pairing") << World{.isInRange = false, .isKnown = true} << "out of range";
        QTest::newRow("paired, but away")
            << World{.isInRange = false, .isKnown = true, .isPaired = true} << "out of range";
        QTest::newRow("BLE, away") << World{.isInRange = false, .isKnown = true, .isLowEnergy = true}
                                   << "out of range";
        QTest::newRow("never seen") << World{.isInRange = false} << "No Bluetooth tracker is in range";
    }
    void eachBluetoothFaultHasItsOwnMessage() {
        QFETCH(World, world);
        QFETCH(QString, cause);
        SensorModule module;
        FakeBluez bluez(module);
        bluez.change([&](World& now) { now = world; });
        const Outcome outcome = run(PERIPHON_PROGRAM, {"track", "bluetooth"});
        CHECK_CONTAINS(outcome.errors, cause);
        QCOMPARE(outcome.status, 1);
    }

    void aModuleThatTellsItsNameLateIsFoundAtTheFirstTry() {
        SensorModule module;
        FakeBluez bluez(module);
        bluez.change([](World& world) { world.isNamed = false; });
        Daemon list;
        list.start(PERIPHON_PROGRAM, {"devices", "--scan"});
        Track track({"bluetooth"});
        QVERIFY2(track.comesTo({}), qPrintable(track.messages()));
        QVERIFY(list.waitForFinished());
        CHECK_CONTAINS(list.readAllStandardOutput(), "(HC-06)");
    }

    void aModuleIsKeptThroughDropsAndPowerCycles_data() {
        QTest::addColumn<Family>("family");
        QTest::newRow("classic") << Family::Jy901;
        QTest::newRow("BLE") << Family::Ble;
    }
    void aModuleIsKeptThroughDropsAndPowerCycles() {
        QFETCH(Family, family);
        SensorModule module(family);
        FakeBluez bluez(module);
        module.change([](SensorModule::State& state) { state.volts = 3.4; });
        bluez.change([&](World& world) { world = {.isLowEnergy = family == Family::Ble, .pin = "4321"}; });
        const QJsonObject found =
            QJsonDocument::fromJson(run(PERIPHON_PROGRAM, {"devices", "--json"}).output)["trackers"][0]
                .toObject();
        QVERIFY(found["name"] == "Headphones" && found["likely"] == false);

        Track track({"bluetooth", "--pin", "4321"});
        QVERIFY2(track.comesTo({}), qPrintable(track.messages()));
        QVERIFY(eventually([&] { return module.state().hertz == 100; }));
        QVERIFY(track.comesToSay("battery"));
        QVERIFY(!module.state().commands.contains("040600"));
        CHECK_CONTAINS(run(PERIPHON_PROGRAM, {"devices"}).output,
                       QString("bluetooth:") + FakeBluez::kAddress);

        bluez.change([](World& world) { world.isInRange = false; });
        bluez.dropLink();
        QVERIFY(track.comesToSay("out of range"));
        module.change([](SensorModule::State& state) { state = {kTurned}; });
        bluez.change([](World& world) { world.isInRange = true; });
        QVERIFY(track.comesTo(kTurned));
        QVERIFY(eventually([&] { return module.state().hertz == 100; }));

        module.attach({}); // the link stands, but nothing comes
        module.turnTo({});
        QVERIFY(track.comesTo({}));
        QCOMPARE(bluez.world().connections, 3);
        QCOMPARE(bluez.world().pairings, family == Family::Ble ? 0 : 1);
    }
};

QTEST_GUILESS_MAIN(LinksTest)
#include "links_test.moc"
