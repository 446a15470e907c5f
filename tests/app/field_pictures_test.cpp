// Pictures that say little of themselves, or say it in unusual places: what the commands show and export.
#include "tests/support/checks.h"
#include "tests/support/forge.h"
#include "tests/support/format_oracles.h"
#include "tests/support/grid_film.h"
#include "tests/support/program.h"

#include <QImage>
#include <QtEndian>

#include <complex>

using namespace periphon;
using namespace periphon::test;

namespace {

QImage viewOf(const QStringList& film, const QString& size = "320x180") {
    QFile::remove(scratch("view.png"));
    periphonWith(QStringList{"flat", "--yaw", "20", "--pitch", "10", "--size", size, "-o", "view.png"} +
                 film);
    return QImage(scratch("view.png"));
}

/// The mean, out of 255.
double differenceOf(const QImage& one, const QImage& other) {
    if (one.isNull() || one.size() != other.size()) {
        return INFINITY;
    }
    const QImage a = one.convertToFormat(QImage::Format_RGB888);
    const QImage b = other.convertToFormat(QImage::Format_RGB888);
    double sum = 0;
    for (qsizetype byte = 0; byte < a.sizeInBytes(); ++byte) {
        sum += std::abs(a.constBits()[byte] - b.constBits()[byte]);
    }
    return sum / static_cast<double>(a.sizeInBytes());
}

QByteArray photoSphereXmp(QMap<QByteArray, QByteArray> tags, bool asAttributes) {
    tags["ProjectionType"] = "equirectangular";
    QByteArray text;
    for (auto tag = tags.begin(); tag != tags.end(); ++tag) {
        const QByteArray name = "GPano:" + tag.key();
        text += asAttributes ? " " + name + "='" + tag.value() + "'"
                             : "<" + name + ">" + tag.value() + "</" + name + ">";
    }
    return "<?xpacket begin=''?><x:xmpmeta><rdf:RDF><rdf:Description" +
           (asAttributes ? text + ">" : ">" + text) + "</rdf:Description></rdf:RDF></x:xmpmeta>";
}

/// Where each kind of file keeps it.
QString withXmp(const QString& name, const QByteArray& xmp) {
    QByteArray bytes = readBytes(scratch(name));
    if (name.endsWith("jpg")) {
        const QByteArray payload = QByteArray("http://ns.adobe.com/xap/1.0/\0", 29) + xmp;
        bytes.insert(2, "\xFF\xE1" + bigEndian(payload.size() + 2, 2) + payload);
    } else if (name.endsWith("png")) {
        const QByteArray payload = QByteArray("XML:com.adobe.xmp\0\0\0\0\0", 22) + xmp;
        bytes.insert(bytes.size() - 12, bigEndian(payload.size()) + "iTXt" + payload + bigEndian(0));
    } else if (name.endsWith("webp")) {
        bytes += riffChunk("XMP ", xmp);
        bytes.replace(4, 4, littleEndian(bytes.size() - 8));
    } else { // a new first directory, with one more entry
        const qsizetype old = qFromLittleEndian<quint32>(bytes.constData() + 4);
        const qsizetype entries = qFromLittleEndian<quint16>(bytes.constData() + old);
        const QByteArray directory = littleEndian(entries + 1, 2) + bytes.sliced(old + 2, 12 * entries) +
                                     littleEndian(700, 2) + littleEndian(1, 2) + littleEndian(xmp.size()) +
                                     littleEndian(bytes.size()) + littleEndian(0);
        bytes += xmp;
        bytes.replace(4, 4, littleEndian(bytes.size()));
        bytes += directory;
    }
    return writeBytes(name, bytes);
}

/// The grid as a tilted camera stores it. By Google's specification, with x right, y ahead and z up, a stored
/// direction d lies in the level world at Rx(pitch) Ry(roll) d.
QImage tiltedGrid(Degrees pitch, Degrees roll) {
    QImage image(1024, 512, QImage::Format_RGB32);
    for (int row = 0; row < image.height(); ++row) {
        for (int column = 0; column < image.width(); ++column) {
            const double right = std::numbers::pi * ((column + 0.5) / 512 - 1);
            const double up = std::numbers::pi * (0.5 - (row + 0.5) / 512);
            const std::complex rolled =
                std::complex(std::sin(up), std::cos(up) * std::sin(right)) * std::polar(1.0, roll.radians());
            const std::complex pitched = std::complex(std::cos(up) * std::cos(right), rolled.real()) *
                                         std::polar(1.0, pitch.radians());
            image.setPixelColor(column, row,
                                cellColour(Direction::of({pitched.real(), -rolled.imag(), pitched.imag()})));
        }
    }
    return image;
}

} // namespace

class FieldPicturesTest : public QObject {
    Q_OBJECT

    QString grid_ = gridImage(false);
    QString field_ = writeWave("field.wav", ambixScene(1, 3840).view());
    QImage level_ = viewOf({grid_});

    Outcome exportOf(const QStringList& film) const {
        QFile::remove(scratch("out.mov"));
        return periphonWith(QStringList{"export", "--audio", field_, "-o", "out.mov"} + film);
    }
    /// The export's own pixels, as a player that follows no pose shows them.
    static QImage viewOfExportedPixels() {
        ffmpeg({"-i", scratch("out.mov"), "-frames:v", "1", scratch("pixels.png")});
        return viewOf({"pixels.png", "--projection", "equirectangular", "--stereo", "mono"});
    }
    static QJsonObject pictureOf(const QStringList& film) {
        return jsonOf(QStringList{"info"} + film).value("video").toObject();
    }

private slots:
    void aTiltedPhotographIsLevelledInEveryKindOfFile() {
        tiltedGrid(17_deg, -121_deg).save(scratch("tilted.bmp"));
        const QMap<QByteArray, QByteArray> pose{
            {"PoseHeadingDegrees", "225"}, {"PosePitchDegrees", "+17.0"}, {"PoseRollDegrees", "239"}};
        for (const QString name : {"tilted.png", "tilted.webp", "tilted.tiff", "tilted.jpg"}) {
            ffmpeg({"-i", scratch("tilted.bmp"), "-q:v", name.endsWith("jpg") ? "2" : "90", scratch(name)});
            withXmp(name, photoSphereXmp(pose, name.size() % 2 == 0));
            CHECK_BELOW(differenceOf(viewOf({name}), level_), 3);
        }
        CHECK_CONTAINS(periphonWith({"info", "tilted.jpg"}).output,
                       "levelled by its pose tag: yaw 0, pitch 17, roll -121");
        QCOMPARE(exportOf({"tilted.jpg"}).status, 0);
        CHECK_BELOW(differenceOf(viewOf({"out.mov"}), level_), 4);
        CHECK_BELOW(differenceOf(viewOfExportedPixels(), level_), 4);

        const QImage asStored = viewOf({"tilted.bmp"});
        CHECK_BELOW(differenceOf(viewOf({"tilted.jpg", "--pose", "off"}), asStored), 3);
        QCOMPARE(pictureOf({"tilted.jpg", "--pose", "off"}).value("pose_ignored"), true);
        QCOMPARE(exportOf({"tilted.jpg", "--pose", "off"}).status, 0);
        CHECK_BELOW(differenceOf(viewOf({"out.mov"}), asStored), 4);
    }

    void aCroppedPanoramaIsLevelledInItsPlace() {
        tiltedGrid(-8_deg, 6_deg).copy(200, 90, 560, 300).save(scratch("part.png"));
        withXmp("part.png", photoSphereXmp({{"PosePitchDegrees", "-8"},
                                            {"PoseRollDegrees", "6"},
                                            {"FullPanoWidthPixels", "1024"},
                                            {"FullPanoHeightPixels", "512"},
                                            {"CroppedAreaImageWidthPixels", "560"},
                                            {"CroppedAreaImageHeightPixels", "300"},
                                            {"CroppedAreaLeftPixels", "200"},
                                            {"CroppedAreaTopPixels", "90"},
                                            {"InitialViewHeadingDegrees", "180"}},
                                           true));
        CHECK_BELOW(differenceOf(viewOf({"part.png"}), level_), 3);
        QCOMPARE(pictureOf({"part.png"}).value("initial_view")["yaw"], 0); // there is nothing behind
        QCOMPARE(exportOf({"part.png"}).status, 0);
        CHECK_BELOW(differenceOf(viewOfExportedPixels(), level_), 4);
    }

    void theFirstLookFollowsTheHeadings() {
        for (const auto& [heading, yaw] : {std::pair{"10", 90}, {"130", -30}, {"", 0}}) {
            writeBytes("start.png", readBytes(grid_));
            withXmp("start.png",
                    photoSphereXmp({{"PoseHeadingDegrees", "100"}, {"InitialViewHeadingDegrees", heading}},
                                   false));
            QCOMPARE(pictureOf({"start.png"}).value("initial_view")["yaw"], yaw);
        }
    }

    void untaggedColourGoesByItsSizeAndCanBeChosen() {
        QImage green(320, 180, QImage::Format_RGB32);
        green.fill(QColor(40, 200, 80));
        // Y, Cb and Cr of that green by each standard's formula.
        const std::map<QString, QString> codings{{"bt709", "y=151:u=91:v=63"}, {"bt601", "y=135:u=99:v=66"}};
        for (const auto& [size, usual, other] :
             {std::tuple{"1280x576", "bt709", "bt601"}, {"1152x576", "bt601", "bt709"}}) {
            for (const QString matrix : {usual, other}) {
                // FFV1 is encoded anew by an export, and H.264 is copied if nothing was chosen.
                const bool isUsual = matrix == usual;
                ffmpeg({"-f", "lavfi", "-i",
                        QString("color=s=%1:d=0.08,lutyuv=").arg(size) + codings.at(matrix), "-c:v",
                        isUsual ? "ffv1" : "libx264", scratch("green.mkv")});
                const QStringList film = QStringList{"green.mkv", "--projection", "equirectangular"} +
                                         (isUsual ? QStringList() : QStringList{"--colour", matrix});
                const QJsonObject colour = pictureOf(film).value("colour").toObject();
                QCOMPARE(colour["matrix"], matrix);
                QCOMPARE(colour["guessed"], isUsual);
                CHECK_BELOW(differenceOf(viewOf(film), green), 2);
                QCOMPARE(exportOf(film).status, 0);
                CHECK_BELOW(differenceOf(viewOf({"out.mov"}), green), 3);
            }
        }
    }

    void aSphereBetweenBlackBarsIsExportedWithoutThem() {
        const QString photograph = realFile("media/panorama.jpg");
        SKIP_WITHOUT(photograph);
        ffmpeg({"-i", photograph, "-vf", "scale=1152:576,pad=1152:648:0:36", "-pix_fmt", "yuv420p",
                "-colorspace", "smpte170m", scratch("boxed.mp4")});
        ffmpeg({"-i", photograph, "-s", "1152x576", scratch("whole.png")});
        const QImage whole = viewOf({"whole.png"});
        CHECK_BELOW(differenceOf(viewOf({"boxed.mp4"}), whole), 5);
        QCOMPARE(exportOf({"boxed.mp4"}).status, 0);
        QCOMPARE(pictureOf({"out.mov"}).value("height"), 576);
        CHECK_BELOW(differenceOf(viewOf({"out.mov"}), whole), 6);
    }

    void aNameTellsTheEyesAndWhichComesFirst() {
        const QString eyes = "split[a][b];[b]negate[c];";
        CHECK_BELOW(
            differenceOf(viewOf({filmOf("walk_360_BT.mp4", eyes + "[c][a]vstack,scale=1280:720")}), level_),
            3);
        QCOMPARE(exportOf({"walk_360_BT.mp4"}).status, 0);
        CHECK_BELOW(differenceOf(viewOf({"out.mov"}), level_), 4);
        // The picture runs on across the middle, so these letters mean something else.
        QCOMPARE(pictureOf({filmOf("cut_by_TB.mp4", "v360=e:e:pitch=40")}).value("stereo"), "mono");
        const QString tagged = addToSampleEntry(filmOf("tagged_TB.mp4", eyes + "[a][c]vstack"), 0,
                                                sphericalV2Box(equiBox(0, 0, 0, 0)));
        QCOMPARE(pictureOf({tagged}).value("stereo"), "mono");
        CHECK_CONTAINS(periphonWith({"info", tagged}).output, "--stereo top-bottom");
    }

    void aFusionsOtherCardIsFoundAndNeverWrittenOver() {
        QDir(scratch("")).mkpath("100GFRNT");
        QDir(scratch("")).mkpath("100GBACK");
        const QString both = filmOf("both.mp4", twoCircles(190));
        const auto cut = [&](int left, const QString& name) {
            ffmpeg({"-i", both, "-vf", QString("crop=720:708:%1:6,pad=738:708:9").arg(left), "-qp", "0",
                    "-preset", "ultrafast", scratch(name)});
        };
        const QString front = "100GFRNT/GPFR0007.MP4";
        const QString back = "100GBACK/GPBK0007.MP4";
        cut(720, front);
        QCOMPARE(pictureOf({front}).value("projection"), "fisheye");
        CHECK_BELOW(differenceOf(viewOf({front}), level_), 3);
        CHECK_CONTAINS(exportOf({front}).errors, "fisheye circle");
        cut(0, back);
        for (const QString& file : {front, back}) {
            QCOMPARE(pictureOf({file}).value("projection"), "dual-fisheye");
            CHECK_BELOW(differenceOf(viewOf({file}), level_), 3);
        }
        CHECK_BELOW(differenceOf(viewOf({front, "--projection", "fisheye"}), level_), 3);
        CHECK_CONTAINS(exportOf({back}).errors, "unstitched");
        const QByteArray before = readBytes(scratch(back));
        QVERIFY(periphonWith({"flat", front, "-o", back, "--force"}).status != 0);
        QCOMPARE(readBytes(scratch(back)), before);
    }

    void subtitlesAreListed() {
        writeBytes("words.srt", "1\n00:00:00,000 --> 00:00:01,000\nHello\n");
        ffmpeg({"-i", filmOf("plain.mp4", "null"), "-i", scratch("words.srt"), "-c:v", "copy", "-c:s",
                "mov_text", "-metadata:s:s", "language=fra", scratch("worded.mp4")});
        QCOMPARE(pictureOf({"worded.mp4"}).value("subtitles")[0]["language"], "fra");
        CHECK_CONTAINS(periphonWith({"info", "worded.mp4"}).output, "subtitles, fra");
    }

    void theCasesFromTheFieldShowTheRightView() {
        const QString right = realFile("cases/picture/right.png");
        SKIP_WITHOUT(right);
        for (const QString name : {"photo-tilted.jpg", "eac-16x9.mp4", "eac-15x8.mp4", "sphere-16x9.mp4",
                                   "squeezed_360_TB.mp4", "GPFR0001.MP4", "GPBK0001.MP4"}) {
            CHECK_BELOW(differenceOf(viewOf({realFile("cases/third/" + name)}, "960x540"), QImage(right)),
                        10);
        }
        for (const QString name : {"fisheye-cut-circles.jpg", "fisheye-flare.jpg"}) {
            QCOMPARE(pictureOf({realFile("cases/third/" + name)}).value("projection"), "dual-fisheye");
        }
    }
};

QTEST_GUILESS_MAIN(FieldPicturesTest)
#include "field_pictures_test.moc"
