// The JACK transport and a live input, in the real window, under a real jackd and a real PipeWire.

#include "tests/desk/clips.h"
#include "tests/desk/desk.h"
#include "tests/desk/jack_server.h"
#include "tests/support/oracles.h"

#include <QTest>

using namespace periphon;
using namespace periphon::test;

class TransportTest : public QObject {
    Q_OBJECT

    Desk desk_;
    QString film_;
    Daemon remote_;        // JACK's own jack_transport
    QStringList launcher_; // of the other JACK programs; never of the player

    void startClient(Daemon& client, const QStringList& words) const {
        const QStringList all = launcher_ + words;
        client.start(all.first(), all.mid(1));
    }
    /// As a DAW would. The program stays, since PipeWire forgets the request of a client that has gone.
    bool moveTransport(const QString& command) {
        remote_.write(command.toUtf8() + "\n");
        return remote_.waitForBytesWritten();
    }
    bool comesToShow(int frame) const {
        return eventually([&] { return desk_.countShown() == frame; });
    }
    bool followsLocateTo(int frame) {
        return moveTransport(QString("locate %1").arg(frame * kRate / 30 + 100)) && comesToShow(frame);
    }

private slots:
    void initTestCase() { film_ = countingClip("count.mp4", 3000, ""); }
    void cleanup() {
        remote_.end(SIGKILL);
        launcher_.clear();
        desk_.clearUp();
    }

    void thePictureFollowsJackdThroughARestart() {
        desk_.server.start();
        JackServer jack;
        startClient(remote_, {"jack_transport"});
        desk_.launch({film_, "--chase", "jack"});
        QVERIFY(desk_.showFlat());
        QVERIFY(followsLocateTo(1234) && followsLocateTo(7));
        QVERIFY(moveTransport("play") && eventually([&] { return desk_.countShown() > 20; }));
        QVERIFY(moveTransport("stop") && followsLocateTo(300));

        Screen::press("period"); // the user's own step holds while the transport stands
        QVERIFY(comesToShow(301));
        Screen::press("period");
        QVERIFY(comesToShow(302));

        remote_.end(SIGTERM);
        jack.stop();
        QVERIFY(eventually([&] { return desk_.messages().contains("JACK server"); }));
        jack.start();
        startClient(remote_, {"jack_transport"});
        QVERIFY(followsLocateTo(900));
        QCOMPARE(desk_.quit(), 0);
    }

    void pipeWireNeedsNoPwJack() {
        desk_.server.startPipeWire();
        SoundServer::forceQuantum(512); // ecasound falls silent if the quantum changes
        launcher_ = QStringList{"pw-jack"};
        startClient(remote_, {"jack_transport"});
        const Recorder recorder;
        desk_.launch({film_, "--input", "jack:daw", "--channels", "16", "--chase", "jack"});
        QVERIFY(desk_.showFlat());
        const QString mix = writeBytes("live.raw", floatBytes(encode(noise(2 * kRate), {-90_deg}, 3).view()));
        Daemon daw;
        startClient(daw, {"ecasound", "-q", "-G:jack,daw,notransport", "-f:f32_le,16,48000",
                          "-i:audioloop," + mix, "-o:jack"});
        QVERIFY(recorder.comesToBalance(-30, -6));
        QVERIFY(followsLocateTo(1234));
        QVERIFY(moveTransport("play") && eventually([&] { return desk_.countShown() > 1250; }));
        QVERIFY(moveTransport("stop") && followsLocateTo(7));
        QCOMPARE(desk_.quit(), 0);
    }

    void aRunningJackdIsPreferredToPipeWire() {
        desk_.server.startPipeWire();
        const JackServer jack;
        const QByteArray devices = run(PERIPHON_PROGRAM, {"devices"}).output;
        QVERIFY2(devices.contains("system  (JACK"), devices.constData());
    }

    void aMissingPwJackIsNamedByItsPackage() {
        desk_.server.startPipeWire();
        const QByteArray path = qgetenv("PATH");
        qputenv("PATH", desk_.server.home().toUtf8());
        desk_.launch({film_, "--chase", "jack"});
        qputenv("PATH", path);
        QVERIFY(eventually([&] { return desk_.messages().contains("pipewire-jack"); }));
    }

    void theSoundGoesOutThroughPipeWiresJackAtEveryQuantum() {
        desk_.server.kill();
        desk_.server.startPipeWire();
        const Recorder recorder;
        desk_.launch({markerClip(), "--loop", "--device", "desk"});
        QVERIFY(eventually([] { return run("pw-link", {"-l"}).output.contains("Periphon-out:out_1"); }));
        for (const int quantum : {32, 2048, 256, 1024}) {
            SoundServer::forceQuantum(quantum);
            QVERIFY(recorder.comesToBalance(6, 30));
        }
    }
};

QTEST_GUILESS_MAIN(TransportTest)
#include "transport_test.moc"
