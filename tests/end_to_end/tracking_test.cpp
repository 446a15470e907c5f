// The real window and a simulated tracker, judged by the recorded sound and the screen.
#include "tests/desk/clips.h"
#include "tests/desk/desk.h"
#include "tests/desk/fake_bluez.h"
#include "tests/desk/ports.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

using namespace periphon;
using namespace periphon::test;

class TrackingTest : public QObject {
    Q_OBJECT

    Desk desk_;
    QString clip_ = markerClip(); // its sound comes from the left

    bool comesToSay(const QString& text) {
        return eventually([&] { return desk_.messages().contains(text); });
    }

private slots:
    void init() { desk_.server.start(); }
    void cleanup() { desk_.clearUp(); }

    void aBluetoothModuleIsFoundPairedFollowedAndTakenBack() {
        const Recorder recorder;
        SensorModule module;
        FakeBluez bluez(module);
        const auto turnTo = [&](double yaw) {
            module.turnTo(Quat::ofHead(yaw - 140, 0, 0));
        }; // north is anywhere
        turnTo(0);
        desk_.launch({clip_, "--loop", "--tracker", "bluetooth"});
        QVERIFY(desk_.comesToFace(marker::kFront));
        QVERIFY(eventually([&] { return module.state().hertz == 100; }));
        QVERIFY(bluez.world().searches > 0 && bluez.world().pairings == 1 && !bluez.world().isSearching);
        QVERIFY(recorder.comesToBalance(6, 30));
        turnTo(90);
        QVERIFY(recorder.comesToBalance(-0.5, 0.5));
        turnTo(180);
        QVERIFY(recorder.comesToBalance(-30, -6));
        QVERIFY(desk_.comesToFace(marker::kFront));

        bluez.change([](FakeBluez::World& world) { world.isInRange = false; });
        bluez.dropLink();
        QVERIFY(comesToSay("out of range"));
        QVERIFY(recorder.comesToBalance(-30, -6));
        Desk::dragToLookLeft();
        QVERIFY(recorder.comesToBalance(-0.5, 0.5));
        turnTo(-90);
        bluez.change([](FakeBluez::World& world) { world.isInRange = true; });
        QVERIFY(recorder.comesToBalance(6, 30));

        turnTo(45);
        QVERIFY(recorder.comesToBalance(-30, -2));
        Screen::press("r p");
        QVERIFY(desk_.comesToFace(marker::kFront));
        QVERIFY(recorder.comesToBalance(6, 30));
        turnTo(135);
        QVERIFY(desk_.comesToFace(marker::kLeft));
        Desk::dragToLookLeft();
        QVERIFY(desk_.comesToFace(marker::kBack));
        QCOMPARE(desk_.quit(), 0);

        desk_.launch({clip_, "--loop", "--yaw", "0"}, true);
        QVERIFY(eventually([&] { return bluez.world().connections == 3; }));
        QVERIFY(desk_.comesToFace(marker::kFront));
        QVERIFY(recorder.comesToBalance(6, 30));
        turnTo(225);
        QVERIFY(desk_.comesToFace(marker::kLeft));
        QCOMPARE(bluez.world().pairings, 1);
    }

    void theDialogLearnsTheMountingAndRunsTheModulesOwnCompassRoutine() {
        SensorModule module;
        const SerialCable cable(scratch("tty"), &module);
        const auto turnTo = [&](double yaw, double pitch, double roll) {
            module.turnTo(Quat::ofHead(yaw, pitch, roll) * Quat::ofHead(90, 0, 90));
        };
        turnTo(0, 0, 0);
        desk_.launch({clip_, "--paused", "--tracker", "serial:" + scratch("tty"), "--follow-head"});
        QVERIFY(desk_.waitForWindow() && eventually([&] { return module.state().hertz == 100; }));
        Screen::press("shift+t");
        QVERIFY(desk_.comesToAsk("Calibrate"));
        Screen::press("Return");
        QVERIFY(desk_.comesToAsk("Nod twice"));
        for (const auto& [pitch, milliseconds] : {std::pair(-35, 500), {0, 500}, {-35, 500}, {0, 1000}}) {
            turnTo(0, pitch, 0);
            QThread::msleep(milliseconds);
        }
        QVERIFY(eventually([&] { return module.state().isCalibrating; }));
        QVERIFY(eventually([&, turn = 0]() mutable {
            turnTo(13.7 * turn, 3.1 * turn, 7.3 * turn);
            ++turn;
            return module.state().commands.endsWith("000000") && !module.state().isCalibrating;
        }));
        turnTo(0, 0, 0);
        QVERIFY(desk_.comesToAsk("alibrated"));
        Screen::press("alt+s");
        QVERIFY(eventually(
            [&] { return readBytes(desk_.server.home() + "/periphon/trackers.ini").contains("mounting="); }));
        QVERIFY(desk_.comesToFace(marker::kFront));
        turnTo(0, 80, 0);
        QVERIFY(desk_.comesToFace(marker::kUp));
    }

    void aTakenPortLeavesTheMouseWorkingAndIsTakenOnceFree() {
        const Recorder recorder;
        QUdpSocket taken;
        taken.bind(QHostAddress::LocalHost);
        const quint16 port = taken.localPort();
        desk_.launch({clip_, "--loop", "--tracker", QString("osc:%1").arg(port)});
        QVERIFY(comesToSay("is taken") && desk_.comesToFace(marker::kFront));
        Desk::dragToLookLeft();
        QVERIFY(recorder.comesToBalance(-0.5, 0.5));
        taken.close();
        QVERIFY(eventually([&] {
            sendTo(port, {oscMessage("/ypr", {90, 0, 0})});
            return balanceDecibels(recorder.listen(0.3).view()) < -6;
        }));
        QVERIFY(comesToSay("stopped sending"));
        QVERIFY(recorder.comesToBalance(-30, -6));
    }

    void theOrientationIsSentOnAndSpeakersStayPutUnlessAsked() {
        const Recorder recorder;
        for (const bool isIem : {true, false}) {
            QUdpSocket plugin;
            plugin.bind(QHostAddress::LocalHost);
            const quint16 port = freePort();
            desk_.launch({clip_, "--loop", "--to", "stereo", "--yaw", "30", "--tracker",
                          QString("osc:%1").arg(port), "--send",
                          QString(isIem ? "iem:%1" : "sparta:localhost:%1").arg(plugin.localPort())});
            const Quat scene = Quat::ofHead(170, 20, 10).conjugate();
            const QByteArray expected =
                isIem ? oscMessage("/SceneRotator/quaternions", {scene.w, scene.x, scene.y, scene.z})
                      : oscMessage("/ypr", {170, -20, 10});
            QVERIFY(eventually([&] {
                sendTo(port, {oscMessage("/ypr", {140, -20, 10})});
                QByteArray datagram(100, 0);
                datagram.resize(std::max<qint64>(0, plugin.readDatagram(datagram.data(), datagram.size())));
                return datagram == expected;
            }));
        }
        QVERIFY(desk_.waitForWindow() && recorder.comesToBalance(3, 60));
        Screen::press("shift+p");
        QVERIFY(recorder.comesToBalance(-60, -3));
    }
};

QTEST_GUILESS_MAIN(TrackingTest)
#include "tracking_test.moc"
