// A delivery that is known to be wrong is not written, and nothing else is lost in writing one.
#include "engine/base/pending_file.h"
#include "tests/app/deliveries.h"
#include "tests/desk/sound_server.h"
#include "tests/support/checks.h"

#include <QImage>
#include <QRegularExpression>

using namespace periphon;
using namespace periphon::test;

namespace {

/// Noise makes its frames alike in size, so that a share of the file is that share of the time.
QString noisyFilm(const QString& name, const QString& options) {
    return made(name, "-f lavfi -i testsrc2=s=128x64:d=2,noise=alls=40:allf=t " + options);
}

/// NaN if the message gives none.
double timeOfDamage(const QString& message) {
    const QRegularExpressionMatch match =
        QRegularExpression(R"(damaged or cut off at ([\d.]+) s)").match(message);
    return match.hasMatch() ? match.captured(1).toDouble() : NAN;
}

/// The mean difference, out of 255.
double differenceOf(const QString& first, const QString& second) {
    const QImage one = QImage(scratch(first)).convertToFormat(QImage::Format_RGB32);
    const QImage other = QImage(scratch(second)).convertToFormat(QImage::Format_RGB32);
    if (one.isNull() || one.size() != other.size()) {
        return INFINITY;
    }
    double sum = 0;
    for (qsizetype byte = 0; byte < one.sizeInBytes(); ++byte) {
        sum += std::abs(one.constBits()[byte] - other.constBits()[byte]);
    }
    return sum / (3.0 * one.width() * one.height());
}

} // namespace

class RefusalsTest : public QObject {
    Q_OBJECT

    SoundServer server_;

private slots:
    void initTestCase() {
        qunsetenv("DISPLAY");
        writeWave("field.wav", fieldPeakingAt(-12).view());
        noisyFilm("film.mp4", "-g 10 -movflags faststart");
    }

    void aDamagedPictureIsRefusedWithItsTime_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("options");
        QTest::addColumn<double>("end");
        QTest::addColumn<QString>("output");
        const auto row = [](const char* label, const QString& name, const QString& options, double end,
                            const QString& output) {
            QTest::newRow(label) << name << options << end << output;
        };
        row("H.264", "a.mp4", "-qp 20 -movflags faststart", 1, "out.mov");
        row("a hole in one frame", "b.mp4", "-qp 10 -g 1", 0.5005, "out.mov");
        row("HEVC", "h.mp4", "-c:v libx265 -preset ultrafast -x265-params qp=20:log-level=0", 0.6, "out.mov");
        row("ProRes", "c.mov", "-c:v prores -movflags faststart", 1, "out.mov");
        row("ProRes, encoded", "d.mov", "-c:v prores -movflags faststart", 1, "out.mp4");
        row("MPEG-2", "e.mov", "-c:v mpeg2video -q:v 2", 0.6, "out.mov");
        row("Matroska", "f.mkv", "-qp 20", 1, "out.mov");
        row("a hole in Matroska", "g.mkv", "-qp 20 -g 5 -cluster_time_limit 100", 0.7, "out.mov");
    }

    void aDamagedPictureIsRefusedWithItsTime() {
        QFETCH(QString, name);
        QFETCH(QString, options);
        QFETCH(double, end);
        QFETCH(QString, output);
        const QString whole = noisyFilm(name, options);
        QVERIFY(!periphonWith({"check", whole}).output.contains("damaged"));
        zeroed(name, whole, 0.5, end);
        QFile::remove(scratch(output));
        const Outcome refused = delivered("export " + name + " --audio field.wav -o " + output);
        QCOMPARE(refused.status, 1);
        CHECK_CONTAINS(refused.errors, "--allow-damage");
        CHECK_NEAR(timeOfDamage(refused.errors), 1, 0.25);
        QVERIFY(!QFile::exists(scratch(output)));
        CHECK_NEAR(timeOfDamage(periphonWith({"check", name}).output), 1, 0.25);
        const Outcome allowed =
            delivered("export " + name + " --audio field.wav --allow-damage -o " + output);
        QVERIFY2(allowed.status == 0, qPrintable(allowed.errors));
        CHECK_NEAR(timeOfDamage(allowed.errors), 1, 0.25);
    }

    void damageThatOnlyDecodingShowsIsFoundToo() {
        zeroed("coded.mov", noisyFilm("coded.mov", "-c:v png"), 0.5, 0.6);
        CHECK_NEAR(timeOfDamage(periphonWith({"check", "coded.mov"}).output), 1, 0.25);
        CHECK_NEAR(timeOfDamage(delivered("export coded.mov --audio field.wav -o out.mov").errors), 1, 0.25);
        CHECK_NEAR(timeOfDamage(delivered("flat coded.mov --size 32x32 -o out.mov").errors), 1, 0.25);
    }

    void aFilmThatIsCutOffIsRefused() {
        const QByteArray bytes = readBytes(scratch("film.mp4"));
        writeBytes("cut.mp4", bytes.first(bytes.size() / 2));
        CHECK_NEAR(timeOfDamage(delivered("export cut.mp4 --audio field.wav -o out.mov").errors), 1, 0.25);
        const QByteArray jpeg = readBytes(noisyFilm("whole.jpg", "-frames:v 1"));
        writeBytes("cut.jpg", jpeg.first(jpeg.size() / 2));
        CHECK_CONTAINS(delivered("export cut.jpg --audio field.wav -o out.mov").errors, "--allow-damage");
    }

    void flatRefusesDamageOnlyInItsStretch() {
        zeroed("holed.mp4", scratch("film.mp4"), 0.45, 0.55);
        const QString flat = "flat holed.mp4 --size 32x32 ";
        CHECK_NEAR(timeOfDamage(delivered(flat + "-o flat.mp4").errors), 0.9, 0.25);
        QVERIFY(!QFile::exists(scratch("flat.mp4")));
        QCOMPARE(delivered(flat + "--start 1 -o flat.png").status, 1);
        QCOMPARE(delivered(flat + "--duration 0.4 -o flat.mp4").status, 0);
        QCOMPARE(delivered(flat + "--start 1.6 -o flat.mp4").status, 0);
        QCOMPARE(delivered(flat + "--allow-damage -o flat.mp4").status, 0);
    }

    void aDamagedSoundIsRefusedInAFilm() {
        zeroed("holed.m4a", made("whole.m4a", "-i field.wav -c:a aac"), 0.4, 0.6);
        for (const QString command : {"export film.mp4", "flat film.mp4 --size 32x32"}) {
            CHECK_CONTAINS(delivered(command + " --audio holed.m4a -o out.mov").errors, "--allow-damage");
            QCOMPARE(delivered(command + " --audio holed.m4a --allow-damage -o out.mov").status, 0);
        }
    }

    void oversAreRefusedWhereTheyWouldBeClipped() {
        writeWave("loud.wav", fieldPeakingAt(5).view());
        for (const QString command :
             {"export film.mp4 --audio loud.wav -o over.mov", "export film.mp4 --audio loud.wav -o over.mp4",
              "export film.mp4 --audio loud.wav --for eclipsa -o over2.mp4",
              "convert loud.wav --as iamf --codec flac -o over.iamf"}) {
            const Outcome refused = delivered(command);
            QCOMPARE(refused.status, 1);
            QVERIFY2(refused.errors.contains("--ceiling") && refused.errors.contains("--target"),
                     qPrintable(refused.errors));
            QVERIFY(!QFile::exists(scratch(command.section(' ', -1))));
            QCOMPARE(delivered(command + " --ceiling -1").status, 0);
        }
        QCOMPARE(delivered("convert loud.wav --as ambix -o float.wav").status, 0);
        CHECK_NEAR(decibels(peak(readSound(scratch("float.wav"), 4).channel(0))), 5, 0.01);
        writeWave("full.wav", fieldPeakingAt(0).view());
        QCOMPARE(delivered("export film.mp4 --audio full.wav -o full.mov").status, 0);
        Samples square = sine(100, kRate);
        std::ranges::transform(square, square.begin(),
                               [](float sample) { return std::copysign(0.99F, sample); });
        writeWave("square.wav", encode(square, {60_deg, 20_deg}, 1).view());
        CHECK_CONTAINS(delivered("export film.mp4 --audio square.wav -o square.mp4").errors,
                       "coding lifts a peak");
    }

    void flatHoldsItsPeaksAndSaysSo() {
        writeWave("tone.wav", encode(sine(500, kRate, 3), {90_deg}, 1).view());
        CHECK_CONTAINS(
            delivered("flat film.mp4 --audio tone.wav --size 32x32 --duration 0.9 -o held.mp4").errors,
            "peaks are held");
        const AudioBuffer ears = readSound(scratch("held.mp4"), 2);
        CHECK_NEAR(decibels(amplitudeAt(ears.channel(0).subspan(kRate / 10, kRate / 2), 500)), -1, 0.5);
    }

    void aPictureThatLooksFlatNeedsAProjection() {
        made("wide.mp4", "-f lavfi -i testsrc2=s=128x72:d=1");
        const QString command = "export wide.mp4 --audio field.wav -o wide-out.mp4";
        const Outcome refused = delivered(command);
        QCOMPARE(refused.status, 1);
        CHECK_CONTAINS(refused.errors, "--projection");
        QCOMPARE(delivered(command + " --projection equirectangular").status, 0);
        QVERIFY(readBytes(scratch("wide-out.mp4")).contains("sv3d"));
        QCOMPARE(delivered(command + " --for eclipsa").status, 0);
        QVERIFY(!readBytes(scratch("wide-out.mp4")).contains("sv3d"));
    }

    void anUnclearFormatIsRefusedByEveryDelivery() {
        made("sphere.mp4", "-f lavfi -i testsrc2=s=128x64:d=1");
        writeWave("unclear.wav", noiseBuffer(4, kRate).view());
        for (const QString command :
             {"export -o unclear.mov", "flat -o unclear.mp4 --size 64x36", "render -o ears.wav",
              "master -o limited.wav", "convert --as fuma -o unclear.amb"}) {
            const Outcome refused = delivered(command + " sphere.mp4 --audio unclear.wav");
            QCOMPARE(refused.status, 1);
            CHECK_CONTAINS(refused.errors, "--format");
            QCOMPARE(delivered(command + " sphere.mp4 --audio unclear.wav --format ambix").status, 0);
        }
        QCOMPARE(periphonWith({"loudness", "unclear.wav"}).status, 0);
    }

    void fumaIsExportedAsAmbix() {
        made("sphere.mp4", "-f lavfi -i testsrc2=s=128x64:d=1");
        writeWave("fuma.wav", fumaScene("WXYZ", kRate).view());
        QCOMPARE(delivered("export sphere.mp4 --audio fuma.wav -o fuma.mov").status, 0);
        CHECK_BELOW(errorDecibels(readSound(scratch("fuma.mov"), 4).view(), ambixScene(1, kRate).view()),
                    -60);
    }

    void aPhotographIsUprightInEveryOrientation() {
        writeWave("short.wav", ambixScene(1, 4800).view());
        made("upright.png", "-f lavfi -i color=s=256x128,format=gbrp,geq=r=X:g=2*Y:b=128 -frames:v 1");
        const auto view = [](const QString& picture, const QString& projection, const QString& name) {
            delivered("flat " + picture + " --size 64x36 --field 40 --yaw 10 --projection " + projection +
                      " -o " + name);
            return name;
        };
        view("upright.png", "equirectangular", "sphere.png");
        // How the stored picture is made from the one that is seen, by EXIF 2.3.
        const QStringList storing{"null",
                                  "hflip",
                                  "hflip,vflip",
                                  "vflip",
                                  "transpose=cclock_flip",
                                  "transpose=cclock",
                                  "transpose=clock_flip",
                                  "transpose=clock"};
        for (int orientation = 1; orientation <= 8; ++orientation) {
            const QString stored =
                made("stored.jpg", "-i upright.png -q:v 2 -vf " + storing.at(orientation - 1));
            writeBytes("photo.jpg", withOrientation(readBytes(stored), orientation));
            CHECK_BELOW(differenceOf(view("photo.jpg", "equirectangular", "view.png"), "sphere.png"), 2);
            view("photo.jpg", "flat", orientation == 1 ? "screen.png" : "view.png");
            QVERIFY(orientation == 1 || differenceOf("view.png", "screen.png") < 2);
            QCOMPARE(delivered("export photo.jpg --audio short.wav -o photo.mov").status, 0);
            made("frame.png", "-noautorotate -i photo.mov -frames:v 1");
            CHECK_BELOW(differenceOf("frame.png", "upright.png"), 4);
        }
    }

    void theSecondToFinishIsRefused() {
        const std::filesystem::path name = toPath(scratch("raced.txt"));
        {
            PendingFile slower(name, false, {});
            PendingFile(name, false, {}).commitWith("first");
            QVERIFY(exists(slower.temporary()));
            QVERIFY_THROWS_EXCEPTION(InputError, slower.commitWith("second"));
        }
        QCOMPARE(readBytes(scratch("raced.txt")), "first");
        QCOMPARE(partFiles(), QStringList());
    }

    void theNextRunClearsWhatAKilledOneLeft() {
        made("short.flac", "-f lavfi -i anoisesrc=d=10 -af pan=quad|c0=c0");
        made("long.mka", "-stream_loop 30 -i short.flac -c copy");
        QProcess exporting;
        exporting.start(PERIPHON_PROGRAM, {"export", scratch("film.mp4"), "--audio", scratch("long.mka"),
                                           "-o", scratch("killed.mp4")});
        QTRY_VERIFY_WITH_TIMEOUT(!partFiles().isEmpty(), 30'000);
        exporting.kill();
        QVERIFY(exporting.waitForFinished());
        QCOMPARE(partFiles().size(), 1);
        const QString others = writeBytes("download.part", "not ours");
        QCOMPARE(delivered("convert field.wav --as ambix -o next.wav").status, 0);
        QCOMPARE(partFiles(), QStringList{"download.part"});
        QFile::remove(others);
    }

    void anOutputThatCannotBeWrittenIsAFailure() {
        for (const QString arguments :
             {"info field.wav --json", "info field.wav", "loudness field.wav", "--version"}) {
            const Outcome outcome =
                run("sh", {"-c", "\"$0\" " + arguments + " > /dev/full", PERIPHON_PROGRAM});
            QCOMPARE(outcome.status, 1);
            CHECK_CONTAINS(outcome.errors, "No space left");
        }
    }

    void aRefusalNamesItsTrueCause() {
        writeWave("empty.wav", AudioBuffer(4, 0).view());
        for (const QString options : {"-o none.mov", "-o none.mp4", "--for eclipsa -o none.mp4"}) {
            CHECK_CONTAINS(delivered("export film.mp4 --audio empty.wav " + options).errors,
                           "there is no sound");
        }
        writeBytes("cues.srt", "1\n00:00:00,200 --> 00:00:00,700\nHello\n");
        CHECK_CONTAINS(periphonWith({"info", "cues.srt"}).errors, "holds only subtitles");
        writeBytes("broken.periphon", "junk");
        const QString errors = periphonWith({"info", "broken.periphon"}).errors;
        QVERIFY2(errors.contains("not a whole project") && !errors.contains(".."), qPrintable(errors));
    }
};

QTEST_GUILESS_MAIN(RefusalsTest)
#include "refusals_test.moc"
