// Notes as they are exported, playlists, and the headset of a show.

#include "app/features/show/playlist.h"
#include "app/features/show/wear_detector.h"
#include "app/paths.h"
#include "tests/desk/sound_server.h"
#include "tests/support/checks.h"
#include "tests/support/program.h"
#include "tests/support/text_forms.h"

#include <QJsonArray>
#include <QTest>

using namespace periphon;
using namespace periphon::test;

class ReviewTest : public QObject {
    Q_OBJECT

    SoundServer server_;

    /// As libxml2 reads it.
    static QString found(const QString& path) {
        return run("xmllint", {"--xpath", "string(" + path + ")", scratch("out")}).output.trimmed();
    }

    static QString exported(const QString& form, const QJsonObject& another = {}) {
        QJsonArray notes{QJsonObject{{"time", 60.06}, {"azimuth", -30}, {"elevation", 5}, {"text", "=1+1"}},
                         QJsonObject{{"time", 0.5005}, {"azimuth", 90}, {"text", "Été, \"loud\"\n%1 | x"}},
                         QJsonObject{{"time", 60.06}, {"text", "1/2"}}};
        if (!another.isEmpty()) {
            notes << another;
        }
        const QString project = writeBytes(
            "cut.periphon",
            QJsonDocument(QJsonObject{{"periphon_project", 1}, {"media", "cut.mov"}, {"notes", notes}})
                .toJson());
        const Outcome outcome = periphonWith({"notes", project, "-o", "out", "--as", form, "--force"});
        return outcome.status == 0 ? QString::fromUtf8(readBytes(scratch("out"))) : outcome.errors;
    }

private slots:
    void initTestCase() {
        qunsetenv("DISPLAY");
        ffmpeg({"-f", "lavfi", "-i", "color=s=64x32:d=61:r=30000/1001", "-timecode", "01:00:00;00",
                scratch("cut.mov")});
    }

    void textStaysTextInASpreadsheet() {
        QCOMPARE(exported("csv"),
                 "number,timecode,seconds,azimuth,elevation,note,author,colour,done,end,replies\r\n"
                 "1,\"01:00:00;15\",0.500,90.0,0.0,\"Été, \"\"loud\"\"\n%1 | x\",\"\",yellow,no,,\"\"\r\n"
                 "2,\"01:01:00;02\",60.060,-30.0,5.0,\"'=1+1\",\"\",yellow,no,,\"\"\r\n"
                 "3,\"01:01:00;02\",60.060,0.0,0.0,\"'1/2\",\"\",yellow,no,,\"\"\r\n");
        QVERIFY(readBytes(scratch("out")).startsWith("\xEF\xBB\xBF"));
    }

    void markersFallOnTheirFrames() {
        CHECK_CONTAINS(exported("reaper"), "M1,\"Été, \"\"loud\"\" %1 | x (90° left)\",0:00.501,,\r\nM2,");
        const QString list = exported("resolve");
        CHECK_CONTAINS(list, "FCM: DROP FRAME");
        CHECK_CONTAINS(list, "01:00:00;15 01:00:00;16 01:00:00;15 01:00:00;16");
        CHECK_CONTAINS(list, "|M:=1+1 (30° right, 5° up) / 1/2 (front) |D:1");
        CHECK_CONTAINS(list, "%1 | x (90° left) |D:1");
    }

    void aMarkerHasItsTextAsTyped() {
        CHECK_CONTAINS(exported("reaper", {{"text", "-3 dB  here"}}), "M1,\"-3 dB  here (front)\"");
        const QString list = exported("resolve", {{"text", "L | R |D:9"}});
        CHECK_CONTAINS(list, "|M:L | R ¦D:9 (front) |D:1");
        QCOMPARE(list.count("|D:"), 3);
    }

    void aMarkersNameIsNeverCutInsideACharacter() {
        for (const QString character : {"🌊", "e\u0301", "👩‍🚀", "🇫🇷"}) {
            const QString letters(61 - character.size(), 'a');
            exported("premiere", {{"text", letters + character}});
            QCOMPARE(found("//marker[1]/name"), letters);
            QCOMPARE(found("//marker[1]/comment"), letters + character + " (front)");
        }
    }

    // The film has 1829 frames.
    void aNotePastTheEndDoesNotLengthenTheSequence() {
        exported("premiere", {{"time", 70.07}, {"end", 80}, {"text", "Late"}});
        QCOMPARE(found("concat(//sequence/duration, ' ', //marker[4]/in, ' ', //marker[4]/out)"),
                 "1829 1828 1829");
        QCOMPARE(found("//marker[4]/comment"), "[past the end, at 01:01:10;02] Late (front)");
        exported("fcpxml", {{"time", 70.07}});
        QCOMPARE(found("//sequence/@duration"), QString("%1/30000s").arg(1829 * 1001));
    }

    void noExportNamesTheFilmsFolder() {
        for (const char* form : {"html", "csv", "reaper", "resolve", "premiere", "avid", "fcpxml"}) {
            const QString text = exported(form);
            QVERIFY2(text.contains("1/2") && !text.contains(QDir(scratch("")).dirName()), form);
        }
    }

    // The film starts at 01:00:00;00, which is frame 107892. The range is frames 300 to 360.
    void aRangeReachesEachEditorOnItsFrames() {
        const QJsonObject range{{"time", 10.01},
                                {"end", 12.012},
                                {"text", "<a> & \x01\"b\"\tc"},
                                {"author", "=me"},
                                {"colour", "red"},
                                {"done", true},
                                {"replies", QJsonArray{QJsonObject{{"author", "you"}, {"text", "ok"}}}}};
        const QString text = "[done] <a> & \"b\" c (front) > you: ok";
        exported("premiere", range);
        QCOMPARE(found("count(/xmeml/sequence/marker)"), "4");
        QCOMPARE(found("concat(//rate/timebase, //rate/ntsc, ' ', //timecode/frame, //displayformat)"),
                 "30TRUE 107892DF");
        QCOMPARE(found("concat(//marker[2]/in, ' ', //marker[2]/out, ' ', //marker[3]/in, //marker[3]/out)"),
                 "300 360 1800-1");
        QCOMPARE(found("//marker[2]/comment"), text);

        exported("fcpxml", range);
        QCOMPARE(found("//format/@frameDuration"), "1001/30000s");
        QCOMPARE(found("//gap/@start"), QString("%1/30000s").arg(107892 * 1001));
        QCOMPARE(found("//marker[@completed=1]/@start"), QString("%1/30000s").arg(108192 * 1001));
        QCOMPARE(found("//marker[2]/@duration"), "60060/30000s");
        QCOMPARE(found("//marker[2]/@value"), text);

        const QStringList lines = exported("avid", range).remove('\x01').trimmed().split('\n');
        QCOMPARE(lines.size(), 3);
        QCOMPARE(lines[1].split('\t'), QStringList({"=me", "01:00:10;00", "V1", "red", text, "60"}));
        CHECK_CONTAINS(exported("reaper", range), "0:10.010,0:12.012,0:02.002\r\nM3");
        CHECK_CONTAINS(exported("csv", range), ",\"'=me\",red,yes,12.012,\"you: ok\"\r\n");
    }

    void thePageNeedsNothingBesideIt() {
        const QString page = exported("html");
        QCOMPARE(page.count("src=\"data:image/jpeg"), 3);
        QCOMPARE(page.count("src=") + page.count("href=") + page.count("url("), 3);
        CHECK_CONTAINS(page, "Été, &quot;loud&quot;\n%1 | x");
    }

    void noExportReplacesItsInput() {
        exported("csv");
        for (const char* words :
             {"notes cut.periphon -o cut.periphon --as csv --force", "flat cut.periphon -o cut.mov --force",
              "notes cut.mov -o cut.periphon --as csv --force"}) {
            QCOMPARE(periphonWith(QString(words).split(' ')).status, 1);
        }
        QCOMPARE(jsonOf({"info", "cut.periphon"}).value("video")["width"], 64);
        QVERIFY(partFiles().isEmpty());
    }

    void aPlaylistReadsAsPeopleSaveIt() {
        QDir(scratch("")).mkpath("show/more");
        std::vector<std::filesystem::path> films;
        for (const char* name : {"show/Film 2 - été.mp4", "show/Film 10.mp4", "show/more/last.wav"}) {
            films.push_back(toPath(writeBytes(name, "")));
        }
        for (const QByteArray& text :
             encodedForms("#EXTM3U\n#EXTINF:5,One\nFilm 2 - été.mp4\n\"Film 10.mp4\";;\nmore\\last.wav\n")) {
            QCOMPARE(readPlaylist(toPath(writeBytes("show/list.m3u", text))), films);
        }
        films[1] = toPath(writeBytes("show/Film 10.periphon", ""));
        films.pop_back();
        QCOMPARE(readPlaylist(toPath(scratch("show"))), films);
        QVERIFY_THROWS_EXCEPTION(
            InputError, readPlaylist(toPath(writeBytes("long.txt", QByteArray("a.mp4\n").repeated(1001)))));
    }

    void driftIsNoVisitorAndAQuietVisitorIsNoTable() {
        using enum WearDetector::State;
        WearDetector detector(8);
        double now = 0;
        const auto after = [&](double seconds, const std::function<double(double)>& yaw) {
            std::vector states{detector.state()};
            for (int step = 0; step < 25 * seconds; ++step) {
                now += 0.04;
                if (detector.add(Orientation::fromAngles(Degrees(yaw(0.04 * step)), {}), now) !=
                    states.back()) {
                    states.push_back(detector.state());
                }
            }
            return states;
        };
        QCOMPARE(after(3600, [](double time) { return 0.1 * time; }), std::vector{Lying});
        QCOMPARE(after(2, [](double time) { return 60 * time; }), (std::vector{Lying, PickedUp}));
        QCOMPARE(after(300, [](double time) { return 120 + std::sin(time); }), (std::vector{PickedUp, Worn}));
        QCOMPARE(after(10, [](double time) { return 40 + 0.1 * time; }), (std::vector{Worn, Lying}));
    }
};

QTEST_GUILESS_MAIN(ReviewTest)
#include "review_test.moc"
