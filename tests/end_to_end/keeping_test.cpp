// Nothing that a user does in the real window is lost.
#include "tests/desk/clips.h"
#include "tests/desk/desk.h"
#include "tests/support/checks.h"
#include "tests/support/forge.h"
#include "tests/support/oracles.h"
#include "tests/support/program.h"

using namespace periphon;
using namespace periphon::test;

class KeepingTest : public QObject {
    Q_OBJECT

    Desk desk_;
    QString film_ = markerClip();

    static QJsonObject project() {
        return QJsonDocument::fromJson(readBytes(scratch("markers.periphon"))).object();
    }
    static QStringList projects() {
        return QDir(scratch("")).entryList({"*.periphon*"}, QDir::Files | QDir::Hidden);
    }
    static QStringList notes() {
        QStringList texts;
        for (const auto note : project()["notes"].toArray()) {
            texts << note.toObject()["text"].toString();
        }
        texts.sort();
        return texts;
    }
    static void takeNote(const QString& text) {
        Screen::press("a");
        run("xdotool", {"type", text});
        Screen::press("Return");
    }
    bool opens(const QStringList& options = {"--paused"}, const QColor& ahead = marker::kFront) {
        desk_.launch(QStringList{film_} + options, true);
        return desk_.comesToFace(ahead) && desk_.comesToAsk("markers.mp4");
    }
    bool comesToSay(const QString& text) {
        return eventually([&] { return desk_.messages().contains(text); }, std::chrono::seconds(120));
    }
    /// With the Notes panel open, the view's middle lies further left.
    bool opensBesideAPanel(const QColor& ahead) {
        desk_.launch({film_, "--paused"}, true);
        return desk_.comesToFace(ahead, {480, Desk::kViewCentre.y() + 12});
    }

private slots:
    void init() {
        QDir(desk_.server.home() + "/periphon").removeRecursively();
        desk_.server.start();
    }
    void cleanup() { desk_.clearUp(); }

    void watchingLeavesNoFileAndGoesOnWhereItStopped() {
        QVERIFY(opens());
        Screen::press("g");
        QVERIFY(desk_.typeIntoDialog("415") && desk_.comesToAsk("— Periphon"));
        Desk::dragToLookLeft();
        QVERIFY(desk_.comesToFace(marker::kLeft));
        Screen::press("shift+a");
        QCOMPARE(desk_.quit(), 0);
        QCOMPARE(projects(), QStringList());

        QVERIFY(opensBesideAPanel(marker::kLeft));
        takeNote("here");
        QCOMPARE(desk_.quit(), 0);
        QCOMPARE(project().value("notes")[0]["time"].toDouble(), 4.5);
    }

    void notesAreBackWithTheFilm() {
        QVERIFY(opens());
        takeNote("first");
        QCOMPARE(desk_.quit(), 0);
        desk_.launch({film_, "--paused"}); // with no settings, as for another user
        QVERIFY(desk_.comesToFace(marker::kFront, Desk::kViewCentre + QPoint(20, 15))); // beside the pin
        takeNote("second");
        QCOMPARE(desk_.quit(), 0);
        QCOMPARE(notes(), (QStringList{"first", "second"}));
        QCOMPARE(projects(), QStringList{"markers.periphon"});
    }

    void twoWindowsKeepEachOthersNotes() {
        Daemon other;
        other.start(qEnvironmentVariable("PERIPHON_UNDER_TEST", PERIPHON_PROGRAM),
                    desk_.standingOptions + QStringList{film_, "--paused"});
        QVERIFY(desk_.comesToAsk("markers.mp4"));
        QVERIFY(opens());
        takeNote("one");
        QCOMPARE(desk_.quit(), 0);
        QVERIFY(desk_.comesToAsk("markers.mp4"));
        takeNote("other");
        Screen::press("ctrl+q");
        QVERIFY(other.waitForFinished());
        QCOMPARE(notes(), (QStringList{"one", "other"}));
    }

    void saveAsAsksWhateverEndingIsAdded() {
        const QString file = writeBytes("cut.v2.periphon", "a day of work");
        QVERIFY(opens());
        for (const bool agrees : {false, true}) {
            Screen::press("ctrl+shift+s");
            QVERIFY(desk_.typeIntoDialog(scratch("cut.v2")) && desk_.comesToAsk("Replace"));
            QCOMPARE(readBytes(file), "a day of work");
            Screen::press(agrees ? "alt+r" : "Return");
            QVERIFY(desk_.comesToAsk(agrees ? "cut.v2.periphon" : "markers.mp4"));
        }
        CHECK_CONTAINS(readBytes(file), "markers.mp4");
    }

    void theMixTheMarksAndTheRendersAreBackAndCommandsApplyThem() {
        const Recorder recorder;
        const QString right = writeWave("right.wav", encode(noise(10 * kRate), {-90_deg}, 1).view());
        const QJsonObject loudness = jsonOf({"loudness", film_});
        QVERIFY(opens({"--paused", "--youtube-eq"}));
        Screen::press("period i shift+e F6 Tab space Escape ctrl+r");
        QVERIFY(desk_.typeIntoDialog(right) && desk_.comesToAsk("— Periphon"));
        QCOMPARE(desk_.quit(), 0);
        QVERIFY(project().value("limiter")["on"].toBool() && project()["in"].toDouble() > 0);
        QCOMPARE(project().value("youtube_eq").toString(), "16k");

        desk_.launch({film_, "--loop"}, true);
        QVERIFY(desk_.waitForWindow() && comesToSay("sets the YouTube EQ and the limiter"));
        QVERIFY(recorder.comesToBalance(6, 30));
        Screen::press("2");
        QVERIFY(recorder.comesToBalance(-30, -6));
        QCOMPARE(jsonOf({"loudness", film_, "--fresh"}), loudness);
        QCOMPARE(jsonOf({"loudness", film_}), jsonOf({"loudness", "markers.periphon"}));
        QVERIFY(jsonOf({"loudness", "markers.periphon"}) != loudness);
    }

    void theOptionsOfOneRunStayOutOfANamedProject() {
        writeBytes("markers.periphon", R"({"periphon_project": 1, "media": "markers.mp4"})");
        desk_.launch({scratch("markers.periphon"), "--paused", "--turn", "30,0,0"});
        QVERIFY(desk_.comesToFace(marker::kFront));
        takeNote("turned");
        QCOMPARE(desk_.quit(), 0);
        QCOMPARE(notes(), QStringList{"turned"});
        QCOMPARE(project().value("turner")["yaw"].toDouble(-1), 0);
    }

    void aLookThatIsStillBeingRecordedIsKept() {
        const Recorder recorder;
        QVERIFY(opens());
        Screen::press("shift+w space");
        QVERIFY(recorder.comesToBalance(6, 30));
        Desk::dragToLookLeft();
        QVERIFY(recorder.comesToBalance(-0.5, 0.5));
        QCOMPARE(desk_.quit(), 0);
        const QJsonArray looks = project()["looks"].toArray();
        QVERIFY(!looks.isEmpty());
        CHECK_NEAR(looks.first()["azimuth"].toDouble(), 0, 1);
        CHECK_NEAR(looks.last()["azimuth"].toDouble(), 90, 2);
    }

    void anExportOutlivesItsDialogAndQuittingWaitsForIt() {
        QVERIFY(opens());
        Screen::press("ctrl+shift+e");
        QVERIFY(desk_.exportTo(scratch("flat.mp4")));
        QVERIFY(eventually([] { return !partFiles().isEmpty(); }) && desk_.comesToAsk("Export a flat"));
        Screen::press("Escape");
        QVERIFY(desk_.comesToAsk("markers.mp4"));
        Screen::press("ctrl+q");
        QVERIFY(desk_.player.waitForFinished(300'000));
        CHECK_CONTAINS(desk_.messages(), "still being written");
        CHECK_ABOVE(readSound(scratch("flat.mp4"), 2).frames(), 9 * kRate);
    }

    void aShowIsSetUpAsTheLastOneWas() {
        QVERIFY(opens());
        Screen::press("ctrl+4 F6 Tab space");
        QVERIFY(desk_.typeIntoDialog(film_) && desk_.comesToAsk("— Periphon"));
        Screen::press("F5");
        QVERIFY(desk_.comesToAsk("Run a show"));
        Screen::press("Return");
        QVERIFY(eventually(
            [] { return Screen::xdotool("getactivewindow getwindowname").trimmed() == "Periphon"; }));
        Screen::press("ctrl+alt+shift+q");
        QVERIFY(desk_.comesToAsk("— Periphon"));
        QCOMPARE(desk_.quit(), 0);

        QFile::copy(countingClip("count.mp4", 30, ""), scratch("other.mp4"));
        desk_.launch({scratch("other.mp4"), "--paused"}, true);
        QVERIFY(desk_.waitForWindow() && desk_.comesToAsk("other.mp4"));
        Screen::press("F5");
        QVERIFY(desk_.comesToAsk("Run a show"));
        Screen::press("Return");
        QVERIFY(desk_.comesToShow(marker::kFront, {Screen::kSize.width() / 2, Screen::kSize.height() / 2}));
    }
};

QTEST_GUILESS_MAIN(KeepingTest)
#include "keeping_test.moc"
