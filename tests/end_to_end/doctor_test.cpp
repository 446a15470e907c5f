// `periphon doctor`, and the sound's priority and buffer, as a user with no privileges has them.

#include "app/features/doctor/examination.h"
#include "engine/platform/sound_threads.h"
#include "tests/desk/clips.h"
#include "tests/desk/desk.h"
#include "tests/desk/private_bus.h"
#include "tests/support/checks.h"
#include "tests/support/program.h"

#include <QDBusConnection>
#include <QDBusMessage>
#include <QDBusVariant>
#include <QDBusVirtualObject>
#include <QSettings>
#include <QTest>

#include <linux/capability.h>
#include <sys/resource.h>
#include <sys/wait.h>

using namespace periphon;
using namespace periphon::test;

namespace {

/// RealtimeKit or the portal. Like them it refuses a process with no limit on its real-time runs. It can
/// truly grant only where the test runs as root.
class PriorityService : public QDBusVirtualObject {
public:
    PriorityService(const QString& address, const QString& name, const QString& path)
        : bus_(QDBusConnection::connectToBus(address, name)) {
        bus_.registerVirtualObject(path, this);
        bus_.registerService(name);
    }
    ~PriorityService() override { QDBusConnection::disconnectFromBus(bus_.name()); }

    QString introspect(const QString& /*path*/) const override { return {}; }
    bool handleMessage(const QDBusMessage& call, const QDBusConnection& bus) override {
        const QVariantList arguments = call.arguments();
        if (call.member() == "Get") {
            const QVariant limit =
                arguments.value(1) == "RTTimeUSecMax" ? QVariant(kLongestRun) : QVariant(20);
            return bus.send(call.createReply(QVariant::fromValue(QDBusVariant(limit))));
        }
        const bool isWellFormed = call.member() + call.signature() == "MakeThreadRealtimetu" ||
                                  call.member() + call.signature() == "MakeThreadRealtimeWithPIDttu";
        const int thread = isWellFormed ? arguments.at(arguments.size() - 2).toInt() : -1;
        rlimit limit{};
        if (prlimit(thread, RLIMIT_RTTIME, nullptr, &limit) != 0 || limit.rlim_max > kLongestRun) {
            return bus.send(call.createErrorReply(QDBusError::AccessDenied, "Operation not permitted"));
        }
        const sched_param priority{arguments.last().toInt()};
        sched_setscheduler(thread, SCHED_RR | SCHED_RESET_ON_FORK, &priority);
        ++accepted;
        return bus.send(call.createReply());
    }

    std::atomic<int> accepted = 0;

private:
    static constexpr qint64 kLongestRun = 200'000;

    QDBusConnection bus_;
};

QMap<QString, QJsonObject> checksOf(const Outcome& outcome) {
    QMap<QString, QJsonObject> checks;
    const QJsonArray list = QJsonDocument::fromJson(outcome.output)["checks"].toArray();
    for (const auto& check : list) {
        checks[check.toObject()["code"].toString()] = check.toObject();
    }
    return checks;
}

QString verdict(const Outcome& outcome, const QString& code) {
    const QJsonObject check = checksOf(outcome).value(code);
    return check["status"].toString() + ": " + check["message"].toString();
}

Outcome doctorWithout(const QStringList& variables, const QStringList& arguments = {}) {
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    std::ranges::for_each(variables, [&](const QString& name) { environment.remove(name); });
    return run(PERIPHON_PROGRAM, QStringList{"doctor", "--json"} + arguments, environment);
}

/// The process in which `doctor` checks the graphics. Run alone, it has no time limit.
Outcome graphicsChecks(const QStringList& arguments, const std::map<QString, QString>& variables = {}) {
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.insert(kGraphicsCheckVariable, "1");
    for (const auto& [name, value] : variables) {
        environment.insert(name, value);
    }
    return run(PERIPHON_PROGRAM, QStringList{"doctor"} + arguments, environment);
}

} // namespace

class DoctorTest : public QObject {
    Q_OBJECT

    Desk desk_;
    const QStringList noDisplay_{"DISPLAY", "QT_QPA_PLATFORM"};

private slots:
    // The programs that this starts may no longer raise their own priority.
    void initTestCase() {
        desk_.standingOptions.clear();
        const rlimit none{0, 0};
        QCOMPARE(setrlimit(RLIMIT_RTPRIO, &none), 0);
        QVERIFY(geteuid() != 0 || prctl(PR_CAPBSET_DROP, CAP_SYS_NICE) == 0);
    }
    void cleanup() { desk_.clearUp(); }

    void withNoDisplayAndNoSoundItStillReports() {
        QDir().mkpath(desk_.server.home() + "/periphon");
        QFile::copy(writeBytes("named.ini", "[sound]\ndevice=Ada's \\\"own\\\" earbuds\n"),
                    desk_.server.home() + "/periphon/settings.ini");
        const Outcome outcome = doctorWithout(noDisplay_);
        QFile::remove(desk_.server.home() + "/periphon/settings.ini");
        QCOMPARE(outcome.status, 1);
        CHECK_CONTAINS(verdict(outcome, "versions"), qVersion());
        CHECK_CONTAINS(verdict(outcome, "display"), "warning: There is no display");
        CHECK_CONTAINS(verdict(outcome, "sound-device"), "error: ");
        CHECK_CONTAINS(verdict(outcome, "bluetooth"), "warning: ");
        QVERIFY(checksOf(outcome).contains("serial-ports") && !outcome.output.contains("Ada"));
    }

    void itNamesTheDisplayTheRendererAndTheQuantum() {
        desk_.server.startPipeWire();
        SoundServer::forceQuantum(1024);
        const Outcome outcome = doctorWithout({}, {markerClip()});
        QCOMPARE(outcome.status, 0);
        // A busy computer may not get through all of the graphics in time, and must then say so.
        const Outcome graphics =
            verdict(outcome, "display").contains("in time") ? graphicsChecks({markerClip()}) : outcome;
        CHECK_CONTAINS(verdict(graphics, "display"), "ok: X11");
        CHECK_CONTAINS(verdict(graphics, "opengl"), "llvmpipe");
        CHECK_CONTAINS(verdict(graphics, "hardware-decoding"), "(1440 x 720)");
        CHECK_CONTAINS(verdict(outcome, "sound-server"), "a quantum of 1024 frames");
        CHECK_CONTAINS(verdict(outcome, "priority"), "warning: The sound has no real-time priority");
        QVERIFY(!outcome.output.contains("markers") &&
                !outcome.output.contains(desk_.server.home().toUtf8()));
    }

    void aFilmThatFallsBackToLessDetailSaysSo() {
        QVERIFY(QFile::copy(PERIPHON_MPV_PIXEL_BUFFERS, scratch("pbo.so"))); // LD_PRELOAD takes no space
        const std::map<QString, QString> otherMpv{{"LD_PRELOAD", scratch("pbo.so")}};
        for (const QStringList& film : {QStringList(), QStringList{markerClip()}}) {
            const Outcome usual = graphicsChecks(film);
            CHECK_CONTAINS(verdict(usual, "hardware-decoding"), "warning: ");
            QVERIFY(!checksOf(usual).contains("picture-detail"));
            CHECK_CONTAINS(verdict(graphicsChecks(film, otherMpv), "picture-detail"), "2048 pixels");
        }

        desk_.server.start();
        desk_.variables = otherMpv;
        desk_.launch({markerClip(), "--loop"});
        desk_.variables.clear();
        QVERIFY(desk_.comesToFace(marker::kFront));
        QVERIFY(eventually([&] { return desk_.messages().contains("2048 pixels"); }));
    }

    void anIdlePipeWireGivesTheShortestQueue() {
        desk_.server.startPipeWire();
        CHECK_CONTAINS(verdict(doctorWithout(noDisplay_), "sound-device"), " 10.7 ms");
    }

    void aDeadDisplayAndAHungServerAreFaultsWithRemedies() {
        desk_.server.start();
        desk_.server.freeze();
        qputenv("WAYLAND_DISPLAY", "gone");
        const Outcome outcome = doctorWithout(noDisplay_);
        qunsetenv("WAYLAND_DISPLAY");
        QCOMPARE(outcome.status, 1);
        CHECK_CONTAINS(verdict(outcome, "display"), "check WAYLAND_DISPLAY");
        CHECK_CONTAINS(verdict(outcome, "sound-server"), "warning: ");
        CHECK_CONTAINS(verdict(outcome, "sound-device"), "warning: ");
    }

    void priorityIsAskedOfTheDesktop_data() {
        QTest::addColumn<QByteArray>("variable");
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("path");
        QTest::newRow("RealtimeKit") << QByteArray("DBUS_SYSTEM_BUS_ADDRESS")
                                     << "org.freedesktop.RealtimeKit1"
                                     << "/org/freedesktop/RealtimeKit1";
        QTest::newRow("portal") << QByteArray("DBUS_SESSION_BUS_ADDRESS") << "org.freedesktop.portal.Desktop"
                                << "/org/freedesktop/portal/desktop";
    }
    void priorityIsAskedOfTheDesktop() {
        QFETCH(QByteArray, variable);
        QFETCH(QString, name);
        QFETCH(QString, path);
        desk_.server.start();
        const PrivateBus bus(variable.constData());
        PriorityService service(bus.address(), name, path);
        desk_.launch({"--demo"});
        QVERIFY(QTest::qWaitFor([&] { return service.accepted >= (geteuid() == 0 ? 2 : 1); }, 30'000));
        if (geteuid() == 0) {
            const QStringList threads =
                QDir(QString("/proc/%1/task").arg(desk_.player.processId())).entryList();
            QCOMPARE(std::ranges::count_if(threads,
                                           [](const QString& id) { return isRealtimeThread(id.toInt()); }),
                     2);
        }
    }

    void aSpinningThreadLosesItsPriorityAndNotItsLife() {
        if (geteuid() != 0) {
            QSKIP("Only root can give a thread real-time priority here.");
        }
        const pid_t child = fork();
        if (child == 0) {
            const sched_param priority{4};
            limitRealtimeRuns(200'000, {thisThreadId()});
            for (int time = 0; time < 2; ++time) {
                if (sched_setscheduler(0, SCHED_RR | SCHED_RESET_ON_FORK, &priority) != 0) {
                    _exit(1);
                }
                while (isRealtimeThread(thisThreadId())) {
                }
                usleep(1000);
            }
            _exit(0);
        }
        int status = -1;
        waitpid(child, &status, 0);
        QCOMPARE(status, 0);
    }

    void aGrownBufferIsToldOnceAndRemembered() {
        desk_.server.start();
        const Recorder recorder;
        const QString settings = desk_.server.home() + "/periphon/settings.ini";
        const auto holdUp = [&] { // as a busy computer would
            for (int time = 0; time < 5; ++time) {
                desk_.player.send(SIGSTOP);
                recorder.listen(0.15);
                desk_.player.send(SIGCONT);
                recorder.listen(0.4);
            }
        };
        desk_.launch({markerClip(), "--loop", "--buffer", "128"});
        QVERIFY(desk_.comesToFace(marker::kFront) && recorder.comesToBalance(6, 30));
        holdUp();
        QCOMPARE(desk_.quit(), 0);
        QVERIFY(!desk_.messages().contains("keep up") && !readBytes(settings).contains("buffer"));

        desk_.launch({markerClip(), "--loop"});
        QVERIFY(desk_.comesToFace(marker::kFront) && recorder.comesToBalance(6, 30));
        holdUp();
        QVERIFY(recorder.comesToBalance(6, 30));
        QCOMPARE(desk_.quit(), 0);
        QCOMPARE(desk_.messages().count("could not keep up"), 1);
        const int learnt =
            QSettings(settings, QSettings::IniFormat).value("automatic-buffer/default").toInt();
        CHECK_ABOVE(learnt, 128);
        CHECK_CONTAINS(verdict(doctorWithout(noDisplay_), "sound-device"),
                       QString("an automatic buffer of %1 frames").arg(learnt));
    }
};

QTEST_GUILESS_MAIN(DoctorTest)
#include "doctor_test.moc"
