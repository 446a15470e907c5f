// What the commands say of pictures that are not plain spheres, and what an export keeps of them.
#include "tests/support/checks.h"
#include "tests/support/forge.h"
#include "tests/support/format_oracles.h"
#include "tests/support/grid_film.h"
#include "tests/support/mesh_writer.h"
#include "tests/support/program.h"

#include <QImage>

using namespace periphon;
using namespace periphon::test;

namespace {

QString codesIn(const QJsonValue& list) {
    QStringList codes;
    for (const auto entry : list.toArray()) {
        codes << entry.toObject()["code"].toString();
    }
    return codes.join(' ');
}

/// The mean difference of a view from that of the plain grid, out of 255.
double errorOfView(const QStringList& film) {
    const auto viewOf = [](const QStringList& arguments) {
        QFile::remove(scratch("view.png"));
        periphonWith(
            QStringList{"flat", "--yaw", "20", "--pitch", "10", "--size", "320x180", "-o", "view.png"} +
            arguments);
        return QImage(scratch("view.png")).convertToFormat(QImage::Format_RGB888);
    };
    static const QImage expected = viewOf({"grid.png"});
    const QImage seen = viewOf(film);
    double sum = 0;
    for (qsizetype byte = 0; byte < seen.sizeInBytes(); ++byte) {
        sum += std::abs(seen.constBits()[byte] - expected.constBits()[byte]);
    }
    return seen.isNull() ? INFINITY : sum / static_cast<double>(seen.sizeInBytes());
}

} // namespace

class CameraFilesTest : public QObject {
    Q_OBJECT

    QString grid_ = gridImage(false);
    QString field_ = writeWave("field.wav", ambixScene(1, 3840).view());
    QString circles_ = filmOf("circles.mp4", twoCircles(200));

    Outcome exportOf(const QString& film, const QStringList& options = {}) const {
        QFile::remove(scratch("out.mov"));
        return periphonWith(QStringList{"export", film, "--audio", field_, "-o", "out.mov"} + options);
    }

private slots:
    void twoCirclesAreNeverPassedOffAsASphere() {
        const QJsonObject info = jsonOf({"info", circles_});
        QCOMPARE(info["video"]["projection"], "dual-fisheye");
        CHECK_NEAR(info["video"]["fisheye_field"].toDouble(), 200, 1.1);
        CHECK_CONTAINS(codesIn(info["warnings"]), "unstitched");
        const QString tagged = addToSampleEntry(writeBytes("tagged.mp4", readBytes(circles_)), 0,
                                                sphericalV2Box(equiBox(0, 0, 0, 0)));
        for (const QString& film : {circles_, tagged}) {
            CHECK_CONTAINS(codesIn(jsonOf({"check", film})["findings"]), "unstitched");
            const Outcome refused = exportOf(film);
            CHECK_CONTAINS(refused.errors, "unstitched");
            QVERIFY(refused.status != 0 && !QFileInfo::exists(scratch("out.mov")));
        }
    }

    void theFieldOfAFisheyeCanBeSet() {
        CHECK_BELOW(errorOfView({circles_, "--projection", "dual-fisheye", "--fisheye-field", "200"}), 2);
        CHECK_ABOVE(errorOfView({circles_, "--fisheye-field", "180"}), 5);
        QCOMPARE(periphonWith({"info", circles_, "--fisheye-field", "20"}).status, 2);
    }

    void aSphereWhoseHalvesAreNotAlikeStaysASphere() {
        QCOMPARE(jsonOf({"info", filmOf("plain.mp4", "null")}).value("video")["projection"],
                 "equirectangular");
        const QJsonObject info = jsonOf({"info", filmOf("eyes.mp4", twoEyes("crop=720:720:360:0"))});
        QCOMPARE(info["video"]["projection"], "equirectangular-180");
        CHECK_CONTAINS(codesIn(info["warnings"]), "guessed-picture");
    }

    void aFrameOfOneEyeIsNotHalved() {
        const QString layered =
            addToSampleEntry(filmOf("layered.mp4", "crop=720:720:360:0"), 0, vexuBox("hequ", 3, ""));
        QCOMPARE(jsonOf({"info", layered}).value("video")["stereo"], "mono");
        CHECK_BELOW(errorOfView({layered}), 2);
        CHECK_CONTAINS(exportOf(layered).errors, "one eye only");
        for (const QByteArray& noPacking : {QByteArray(), QByteArray(4, 0)}) {
            const QString screen =
                addToSampleEntry(filmOf(QString("screen-%1.mp4").arg(noPacking.size()), "null"), 0,
                                 vexuBox("rect", 1, noPacking));
            QCOMPARE(jsonOf({"info", screen}).value("video")["projection"], "flat");
        }
    }

    void anExportShowsTheSameView() {
        const QByteArray mesh = meshProjectionBox(fisheyeMeshBox().repeated(2), true);
        const QString meshed = addToSampleEntry(filmOf("mesh.mp4", twoEyes(frontCircle())), 0,
                                                stereoBox(2) + sphericalV2Box(mesh));
        QVERIFY(!codesIn(jsonOf({"check", meshed})["findings"]).contains("no-spherical-tags"));
        const QString hanging =
            setQuarterTurns(filmOf("hanging.mp4", twoEyes("null", "vstack") + ",hflip,vflip"), 2);
        const QString reversed = addToSampleEntry(
            filmOf("reversed.mp4", "split[a][b];[a]negate[c];[c][b]vstack"), 0, vexuBox("equi", 11, "over"));
        for (const QString& film : {hanging, reversed, meshed}) {
            QCOMPARE(exportOf(film).status, 0);
            CHECK_BELOW(errorOfView({"out.mov"}), 3);
        }
        QVERIFY(readBytes(scratch("out.mov")).contains(mesh));
    }

    void anExportWithTheRightEyeOnTheLeftSaysSo() {
        const QString film =
            addToSampleEntry(filmOf("crossed.mp4", twoEyes("null")), 0, vexuBox("equi", 11, "side"));
        CHECK_CONTAINS(exportOf(film).errors, "swap the eyes");
    }

    void aMeshPastTheLimitsIsNamedAndNotExported() {
        for (const QByteArray& mesh : {meshProjectionBox(sphereMeshBox(MeshLists::Strips, 0, 1, 300), false),
                                       meshProjectionBox(QByteArray(9 << 20, 0), true)}) {
            const QString film = addToSampleEntry(filmOf("vast.mp4", "null"), 0, sphericalV2Box(mesh));
            CHECK_CONTAINS(periphonWith({"info", film}).output, "too large");
            CHECK_CONTAINS(exportOf(film).errors, "mesh");
            CHECK_CONTAINS(exportOf(film, {"--stereo", "left-right"}).errors, "mesh");
            QVERIFY(!QFileInfo::exists(scratch("out.mov")));
        }
    }

    void anExportKeepsTheStartTimecode() {
        for (const auto& [rate, start] : {std::pair{"25", "10:00:00:07"}, {"30000/1001", "00:59:58;12"}}) {
            ffmpeg({"-f", "lavfi", "-i", QString("testsrc2=256x128:d=0.2:r=") + rate, "-timecode", start,
                    scratch("timed.mov")});
            QCOMPARE(exportOf("timed.mov").status, 0);
            CHECK_CONTAINS(run("ffprobe", {"-show_streams", "-select_streams", "d", "out.mov"}).output,
                           QString("timecode=") + start);
        }
    }

    void noSoundIsNeverWrittenAsAFile() {
        const QString empty = writeWave("empty.wav", AudioBuffer(4, 0).view());
        for (const QStringList& command :
             {QStringList{"render", "-o", "none.wav"}, {"convert", "--as", "fuma", "-o", "none.wav"}}) {
            QVERIFY(periphonWith(command + QStringList{empty}).status != 0);
            QVERIFY(!QFileInfo::exists(scratch("none.wav")));
        }
    }
};

QTEST_GUILESS_MAIN(CameraFilesTest)
#include "camera_files_test.moc"
