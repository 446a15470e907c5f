// A director tries a line on the picture: the real program, and a real drag from another one.
#include "tests/desk/clips.h"
#include "tests/desk/desk.h"
#include "tests/support/checks.h"
#include "tests/support/oracles.h"
#include "tests/support/program.h"

using namespace periphon;
using namespace periphon::test;

namespace {

constexpr QColor kPuck(0xFF, 0x9F, 0x43);
// The strip of keys takes some of the picture's height.
constexpr QPoint kLift(0, -8);

Direction locatedIn(const QStringList& arguments) {
    const QJsonObject source =
        jsonOf(QStringList{"locate"} + arguments)["sources"].toArray().at(0).toObject();
    return {Degrees(source["azimuth"].toDouble(NAN)), Degrees(source["elevation"].toDouble(NAN))};
}

} // namespace

class StemsTest : public QObject {
    Q_OBJECT

    Desk desk_;
    QString line_ = writeSound("line.wav", encode(noise(10 * kRate), {}, 0).view());

    bool comesToShowPuckAt(QPoint point) {
        return desk_.comesToFace(kPuck, point - QPoint(0, 8));
    } // above the cursor

    bool dropLine(QPoint at) {
        return desk_.comesToAsk("— Periphon") && desk_.drop(line_, at) &&
               eventually([&] { return desk_.messages().contains("now a stem"); });
    }

    bool saveAs(const QString& name) {
        Screen::press("ctrl+shift+s");
        return desk_.typeIntoDialog(scratch(name)) &&
               eventually([&] { return QFile::exists(scratch(name)); }) && desk_.waitForWindow();
    }

private slots:
    void init() { desk_.server.start(); }
    void cleanup() { desk_.clearUp(); }

    void dropDragKeySaveReopenAndBounce() {
        const Recorder recorder;
        const QString film = countingClip("silent.mp4", 300, "");
        desk_.launch({film, "--paused"});
        QVERIFY(desk_.waitForWindow());
        QVERIFY(dropLine(Desk::pointLeftBy(40)));
        QVERIFY(comesToShowPuckAt(Desk::pointLeftBy(40) + kLift));
        Screen::press("space");
        QVERIFY(recorder.comesToBalance(3, 30));
        Screen::drag(Desk::pointLeftBy(40) + kLift, Desk::pointLeftBy(-40) + kLift);
        QVERIFY(recorder.comesToBalance(-30, -3));
        Screen::press("space ctrl+z");
        QVERIFY(comesToShowPuckAt(Desk::pointLeftBy(40) + kLift));

        Screen::press("Home shift+Right w");
        Screen::drag(Desk::pointLeftBy(40) + kLift, Desk::pointLeftBy(-20) + kLift);
        QVERIFY(comesToShowPuckAt(Desk::pointLeftBy(-20) + kLift));
        QVERIFY(saveAs("try.periphon"));
        QCOMPARE(desk_.quit(), 0);

        desk_.launch({scratch("try.periphon"), "--paused", "--start", "2.5"});
        QVERIFY(comesToShowPuckAt(Desk::pointLeftBy(10) + kLift));
        QCOMPARE(periphonWith({"export", "try.periphon", "--for", "vlc", "-o", "try.mov"}).status, 0);
        CHECK_BELOW(degreesApart(locatedIn({"try.mov", "--start", "2.4", "--duration", "0.2"}), {10_deg}),
                    1.5);
        CHECK_BELOW(degreesApart(locatedIn({"try.mov", "--start", "6"}), {-20_deg}), 1);
    }

    void followingAnActorIsRecordedAndSurvivesAKill() {
        desk_.launch({countingClip("silent.mp4", 300, ""), "--paused"});
        QVERIFY(desk_.waitForWindow());
        QVERIFY(dropLine(Desk::pointLeftBy(40)));
        QVERIFY(comesToShowPuckAt(Desk::pointLeftBy(40) + kLift));
        const auto moveTo = [](double degrees) {
            return QString("mousemove %1 %2 sleep 0.4 ")
                .arg(Desk::pointLeftBy(degrees).x())
                .arg(Desk::kViewCentre.y() + kLift.y());
        };
        Screen::xdotool("key w space " + moveTo(40) + "mousedown 1 " + moveTo(35) + moveTo(0) + moveTo(-30) +
                        "mouseup 1 key space");
        QVERIFY(eventually([] { return readBytes(scratch("silent.periphon")).count("\"time\"") > 3; }));

        desk_.launch({scratch("silent.mp4"), "--paused"}); // which kills the one before
        QVERIFY(desk_.waitForWindow() && desk_.comesToAsk("silent.mp4"));
        QVERIFY(saveAs("found.periphon"));
        CHECK_BELOW(degreesApart(locatedIn({"found.periphon", "--duration", "0.1"}), {35_deg}), 1);
        CHECK_BELOW(degreesApart(locatedIn({"found.periphon", "--start", "8"}), {-30_deg}), 1);
    }

    void workThatWasNeverSavedIsOfferedAndTakesAName() {
        const QDir recovery(desk_.server.home() + "/periphon/recovery");
        QDir().mkpath(recovery.path());
        QFile::copy(
            writeBytes(
                "left",
                QString(
                    R"({"periphon_project": 1, "recovery_of": "", "stems": [{"file": "%1", "azimuth": 35}]})")
                    .arg(line_)
                    .toUtf8()),
            recovery.filePath("0123456789abcdef0123456789abcdef.periphon"));
        desk_.launch({}, true);
        QVERIFY(desk_.waitForWindow() &&
                eventually([&] { return desk_.messages().contains("unsaved work"); }));
        Screen::press("alt+f v");
        Screen::press("Return");
        QVERIFY(comesToShowPuckAt(Desk::pointLeftBy(35) + kLift));
        QVERIFY(saveAs("named.periphon"));
        CHECK_BELOW(degreesApart(locatedIn({"named.periphon"}), {35_deg}), 1);
        QVERIFY(eventually([&] { return recovery.entryList({"*.periphon"}).isEmpty(); }));
    }

    void aPuckOnTheRedBallIsFoundThere() {
        const QString room = realFile("media/room-untagged.mp4");
        SKIP_WITHOUT(room)
        QVERIFY(QFile::link(room, scratch("room.mp4"))); // so that its project is made here
        desk_.launch({scratch("room.mp4"), "--paused", "--yaw", "-70", "--radar"});
        QVERIFY(desk_.waitForWindow());
        // Halfway between its edges by angle, since perspective stretches the side that is further out.
        std::vector<double> angles;
        QVERIFY(eventually([&] {
            angles.clear();
            for (int quarter = 0; quarter > -180; --quarter) {
                if (isAlike(desk_.colourAt(Desk::pointLeftBy(quarter / 4.0) + QPoint(0, 6)), Qt::red)) {
                    angles.push_back(quarter / 4.0);
                }
            }
            return angles.size() > 40;
        }));
        const QPoint ball = Desk::pointLeftBy((angles.front() + angles.back()) / 2);
        QVERIFY(dropLine(ball));
        QVERIFY(comesToShowPuckAt(ball + kLift));
        QVERIFY(eventually([&] { return desk_.colourAt(ball + kLift - QPoint(19, 0)).green() > 120; }));
        QVERIFY(saveAs("ball.periphon"));
        const Direction found = locatedIn({"ball.periphon"});
        qInfo("Found at %.2f, %.2f", found.azimuth.value(), found.elevation.value());
        CHECK_BELOW(degreesApart(found, {-90_deg}), 1);
    }
};

QTEST_GUILESS_MAIN(StemsTest)
#include "stems_test.moc"
