// A review from the first note to the exports, in the real window.

#include "tests/desk/clips.h"
#include "tests/desk/desk.h"
#include "tests/support/checks.h"
#include "tests/support/program.h"

#include <QJsonArray>
#include <QTest>

using namespace periphon;
using namespace periphon::test;

class DirectorTest : public QObject {
    Q_OBJECT

    Desk desk_;

    static QJsonObject projectIn(const QString& file) {
        return QJsonDocument::fromJson(readBytes(scratch(file))).object();
    }
    bool comesToWrite(const QString& file) {
        const bool isWritten =
            desk_.exportTo(scratch(file)) &&
            eventually([&] { return QFileInfo::exists(scratch(file)); }, std::chrono::seconds(120));
        Screen::press("Escape");
        return isWritten && desk_.comesToAsk("— Periphon");
    }

private slots:
    void init() { desk_.server.start(); }
    void cleanup() { desk_.clearUp(); }

    void notesSurviveACrashLeadBackAndAreExported() {
        const Recorder recorder;
        ffmpeg({"-i", markerClip(), "-c", "copy", "-timecode", "10:00:00:00", scratch("cut.mov")});
        desk_.launch({scratch("cut.mov"), "--paused"});
        QVERIFY(desk_.comesToFace(marker::kFront));
        Screen::press("g");
        QVERIFY(desk_.typeIntoDialog("10000415") && desk_.comesToAsk("— Periphon"));
        Desk::dragToLookLeft();
        QVERIFY(desk_.comesToFace(marker::kLeft));
        Screen::press("a");
        run("xdotool", {"sleep", "0.5", "type", "=too loud, <b>\"here\"</b>"});
        QVERIFY(eventually(
            [] { return projectIn("cut.periphon")["notes"][0]["text"].toString().endsWith("</b>"); }));

        desk_.launch({scratch("cut.periphon"), "--paused"}); // the first is killed in mid-note
        QVERIFY(desk_.comesToFace(marker::kFront));
        Screen::press("Next");
        QVERIFY(desk_.comesToFace(marker::kLeft, Desk::kViewCentre + QPoint(20, 15))); // beside its pin
        Screen::press("space");
        QVERIFY(recorder.comesToBalance(-0.5, 0.5));

        Screen::press("space ctrl+shift+a");
        QVERIFY(comesToWrite("notes.html"));
        const QByteArray page = readBytes(scratch("notes.html"));
        CHECK_CONTAINS(page, "10:00:04:15");
        CHECK_CONTAINS(page, "=too loud, &lt;b&gt;&quot;here&quot;&lt;/b&gt;");
        const QByteArray encoded = page.mid(page.indexOf("base64,") + 7);
        const QImage view = QImage::fromData(QByteArray::fromBase64(encoded.left(encoded.indexOf('"'))));
        QVERIFY(isAlike(view.pixelColor(view.rect().center()), marker::kLeft));
        QCOMPARE(desk_.quit(), 0);
    }

    void aRecordedLookBecomesAFlatVideo() {
        const Recorder recorder;
        desk_.launch({markerClip(), "--paused"});
        QVERIFY(desk_.comesToFace(marker::kFront));
        Screen::press("shift+w space");
        QVERIFY(recorder.comesToBalance(6, 30));
        recorder.listen(1);
        Desk::dragToLookLeft();
        QVERIFY(recorder.comesToBalance(-0.5, 0.5));
        recorder.listen(1);
        Screen::press("space ctrl+shift+e");
        QVERIFY(comesToWrite("flat.mp4"));

        const QByteArray centres = ffmpeg(
            {"-i", scratch("flat.mp4"), "-vf", "crop=2:2", "-pix_fmt", "rgb24", "-f", "rawvideo", "-"});
        const auto colourAt = [&](qsizetype at) {
            return QColor(uchar(centres[at]), uchar(centres[at + 1]), uchar(centres[at + 2]));
        };
        QVERIFY(isAlike(colourAt(0), marker::kFront) && isAlike(colourAt(centres.size() - 3), marker::kLeft));
        const AudioBuffer ears = readSound(scratch("flat.mp4"), 2);
        CHECK_NEAR(static_cast<double>(ears.frames()) / kRate,
                   static_cast<double>(centres.size()) / 12 * kClipFrameSeconds, 0.06);
        CHECK_ABOVE(balanceDecibels(ears.view().first(kRate / 2)), 6);
        CHECK_NEAR(balanceDecibels(ears.view().from(ears.frames() - kRate / 2)), 0, 0.5);

        Screen::press("ctrl+p");
        QVERIFY(desk_.typeIntoDialog(scratch("view.png")));
        QVERIFY(eventually([] { return QFileInfo::exists(scratch("view.png")); }));
        QVERIFY(isAlike(QImage(scratch("view.png")).pixelColor(960, 540), marker::kLeft));
    }

    void shuttleMarksAndLoopKeepToTheirFrames() {
        desk_.launch({countingClip({30, true, 1}, 2000), "--paused"});
        QVERIFY(desk_.showFlat());
        for (const auto& [code, frame, key] : {std::tuple{"01:01:00;02", 1800, "i"}, {"+19", 1819, "o"}}) {
            Screen::press("g");
            QVERIFY(desk_.typeIntoDialog(code) && desk_.comesToAsk("— Periphon"));
            QVERIFY(eventually([&, frame = frame] { return desk_.countShown() == frame; }));
            Screen::press(key);
        }
        Screen::press("ctrl+l l");
        int laps = 0;
        int last = 0;
        int furthest = 0;
        QVERIFY(eventually([&] {
            const int frame = desk_.countShown();
            laps += frame < std::exchange(last, frame) ? 1 : 0;
            furthest = std::max(furthest, std::abs(2 * frame - 1800 - 1819));
            return laps == 4;
        }));
        QCOMPARE(furthest, 19);

        Screen::press("ctrl+l k j j j j j");
        QVERIFY(eventually([&] { return desk_.countShown() == 0; }));
        Screen::press("x l l l l l");
        QVERIFY(eventually([&] { return desk_.countShown() == 1999; }));
    }
};

QTEST_GUILESS_MAIN(DirectorTest)
#include "director_test.moc"
