// How often an untagged picture is told rightly. PERIPHON_SURVEY="COUNT FIRST_SEED" makes a larger survey,
// and PERIPHON_PANORAMAS names a folder of more equirectangular photographs to film.
#include "engine/formats/info/describe.h"
#include "engine/probe/picture/name_clues.h"
#include "engine/probe/probe.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/made_pictures.h"

#include <QDir>
#include <QTemporaryDir>

using namespace periphon;
using namespace periphon::test;

namespace {

RgbImage panoramaIn(const QString& file) {
    const QByteArray bytes =
        ffmpeg({"-i", file, "-s", "3072x1536", "-f", "rawvideo", "-pix_fmt", "rgb24", "-"});
    return {3072, 1536, {bytes.begin(), bytes.end()}};
}

/// With the real photograph, half of the pictures show it.
std::vector<RgbImage> spheresToFilm(unsigned seed, unsigned drawnPairs) {
    std::vector<RgbImage> spheres;
    for (unsigned index = 0; index < drawnPairs; ++index) {
        spheres.push_back(drawnRoom(seed + index));
        spheres.push_back(drawnLandscape(seed + index));
    }
    if (const QString folder = qEnvironmentVariable("PERIPHON_PANORAMAS"); !folder.isEmpty()) {
        for (const QFileInfo& file : QDir(folder).entryInfoList(QDir::Files, QDir::Name)) {
            spheres.push_back(panoramaIn(file.filePath()));
        }
    }
    if (const QString photograph = realFile("media/panorama.jpg"); !photograph.isEmpty()) {
        spheres.resize(2 * spheres.size(), panoramaIn(photograph));
    }
    return spheres;
}

struct Tally {
    int made = 0;
    int right = 0;
    int offered = 0;
    int needlessOffers = 0;
    std::vector<double> circleErrors; ///< in shares of the radius

    int missed() const { return made - right - offered; }
};

void judge(const MadePicture& made, unsigned seed, Tally& tally) {
    const MediaInfo info = probe({made.file});
    const PictureLayout& seen = info.picture.value().layout;
    const PictureLayout& truth = made.truth;
    const bool isRight = seen.projection == truth.projection && seen.stereo == truth.stereo &&
                         seen.rightEyeFirst == truth.rightEyeFirst &&
                         std::abs(seen.letterbox - truth.letterbox) < 0.005;
    const bool isOffered = std::ranges::any_of(info.offers, [&](const auto& offer) {
        const PictureChoice choice = offer.second.picture.value_or(PictureChoice());
        return choice.projection == truth.projection && choice.stereo == truth.stereo;
    });
    if (!isRight && !isOffered) {
        qInfo("Seed %u, of aspect %.2f, is taken as %s.", seed, info.picture.value().aspect,
              describe(seen).c_str());
    }
    ++tally.made;
    tally.right += isRight ? 1 : 0;
    tally.offered += !isRight && isOffered ? 1 : 0;
    tally.needlessOffers += isRight && !info.offers.empty() ? 1 : 0;
    for (std::size_t lens = 0; isRight && lens < std::min(seen.circles.size(), truth.circles.size());
         ++lens) {
        const LensCircle& found = seen.circles[lens];
        const LensCircle& wanted = truth.circles[lens];
        tally.circleErrors.push_back(std::max({std::abs(found.across - wanted.across) / wanted.halfWidth,
                                               std::abs(found.down - wanted.down) / wanted.halfHeight,
                                               std::abs(found.halfWidth / wanted.halfWidth - 1)}));
    }
}

} // namespace

class PictureSurveyTest : public QObject {
    Q_OBJECT

private slots:
    void picturesAsCamerasMakeThemAreToldApart() {
        const QStringList survey = qEnvironmentVariable("PERIPHON_SURVEY", "3 1").split(' ');
        const unsigned count = survey.value(0).toUInt();
        const unsigned firstSeed = survey.value(1).toUInt();
        const std::vector<RgbImage> spheres = spheresToFilm(firstSeed, count > 10 ? 3 : 1);
        Tally others;
        std::vector<Tally> plain;
        double worstCircles = 0;
        for (std::size_t index = 0; index < kPictureKindNames.size(); ++index) {
            const auto kind = static_cast<PictureKind>(index);
            const bool isPlain = kind == PictureKind::Sphere || kind == PictureKind::Flat;
            Tally tally;
            for (unsigned seed = firstSeed; seed < firstSeed + count * (isPlain ? 4 : 1); ++seed) {
                const QTemporaryDir folder;
                judge(makePicture(kind, seed, spheres, toPath(folder.path())), seed, tally);
            }
            std::ranges::sort(tally.circleErrors);
            const std::vector<double>& errors = tally.circleErrors;
            const double circleError = errors.empty() ? 0 : errors[errors.size() / 2];
            qInfo("%-24s made %4d, right %4d, offered %3d, missed %3d; right with an offer %4d; circles off "
                  "by %.1f %%",
                  kPictureKindNames.at(index), tally.made, tally.right, tally.offered, tally.missed(),
                  tally.needlessOffers, 100 * circleError);
            worstCircles = std::max(worstCircles, circleError);
            if (isPlain) {
                plain.push_back(tally);
            } else if (kind == PictureKind::FlatAtTwoToOne) { // it keeps the sphere that its shape says
                QCOMPARE(tally.right, 0);
                QCOMPARE_GE(2 * tally.offered, tally.made);
            } else {
                others.made += tally.made;
                others.right += tally.right;
                others.offered += tally.offered;
            }
        }
        // A handful of pictures cannot show a share of 1 %, so the quick survey may miss one more.
        const int allowance = count < 50 ? 1 : 0;
        for (const Tally& tally : plain) {
            CHECK_BELOW(tally.made - tally.right, 0.01 * tally.made + allowance);
            CHECK_BELOW(tally.needlessOffers, 0.05 * tally.made + allowance);
        }
        CHECK_BELOW(worstCircles, 0.02);
        QCOMPARE_GE(1.0 * others.right + allowance, 0.9 * others.made);
        QCOMPARE_GE(1.0 * others.right + others.offered + allowance, 0.97 * others.made);
    }

    void aDrawingKeepsTheLayoutOfItsShape_data() {
        QTest::addColumn<QString>("source");
        QTest::addColumn<QString>("layout");
        const QString ramps = ",format=gbrp,geq=r=255*X/W:g=255*Y/H:b=128";
        QTest::newRow("ramps") << "color=s=1024x512" + ramps << "equirectangular mono";
        QTest::newRow("square ramps") << "color=s=512x512" + ramps << "equirectangular top-bottom";
        QTest::newRow("fractal") << "mandelbrot=s=1024x512"
                                 << "equirectangular mono";
    }
    void aDrawingKeepsTheLayoutOfItsShape() {
        QFETCH(QString, source);
        QFETCH(QString, layout);
        const QString file = scratch(QString(QTest::currentDataTag()) + ".mp4");
        ffmpeg({"-f", "lavfi", "-i", source, "-t", "0.1", "-pix_fmt", "yuv420p", file});
        const PictureLayout seen = probe({toPath(file)}).picture.value().layout;
        QCOMPARE(QString::fromStdString(keyOf(seen.projection) + " " + keyOf(seen.stereo)), layout);
    }

    void aFadeFromBlackHidesNothingAndATitleMakesNoSphere() {
        const RgbImage room = drawnRoom(1);
        const QString raw = writeBytes(
            "room.rgb", QByteArray(reinterpret_cast<const char*>(room.bytes.data()), std::ssize(room.bytes)));
        const auto film = [&](const QString& name, const QString& filters) {
            ffmpeg({"-f", "rawvideo", "-pix_fmt", "rgb24", "-s",
                    QString("%1x%2").arg(room.width).arg(room.height), "-i", raw, "-vf",
                    filters + ",loop=49:1,fade=in:0:20", "-preset", "ultrafast", "-pix_fmt", "yuv420p",
                    scratch(name)});
            return probe({toPath(scratch(name))}).picture.value().layout.projection;
        };
        QVERIFY(film("download.mp4", "v360=e:eac:w=960:h=540") == Projection::EquiAngular);
        QVERIFY(film("Xbox 360 review.mp4", "v360=e:flat:w=960:h=540") == Projection::Flat);
        QVERIFY(film("Xbox 360 intro.mp4", "scale=960:540,drawbox=c=gray:t=fill") == Projection::Flat);
        QVERIFY(film("fog_360.mp4", "scale=960:540,drawbox=c=gray:t=fill") == Projection::Equirectangular);
    }

    void aNameSaysOnlyWhatItMeans_data() {
        QTest::addColumn<QString>("meaning");
        const std::map<const char*, const char*> meanings{
            {"walk_360_TB.mp4", "equirectangular top-bottom"},
            {"walk_360_BT.mp4", "equirectangular top-bottom reversed"},
            {"Walk-180-rl (1).MP4", "equirectangular-180 left-right reversed"},
            {"walk_LR.mkv", "left-right"},
            {"walk_3dh_180x180.mp4", "equirectangular-180 left-right"},
            {"walk 360TB final.mov", "equirectangular top-bottom"},
            {"walk.side-by-side.vr180.mp4", "equirectangular-180 left-right"},
            {"walk_360_eac.webm", "eac"},
            {"walk_360_mono.mp4", "equirectangular mono"},
            {"walk_mono.mp4", ""},
            {"walk_360p.mp4", ""},
            {"IMG_0360.MOV", ""},
            {"walk_bt_709.mp4", ""},
            {"lr_walk.mp4", ""},
            {"walk_1800.mp4", ""}};
        for (const auto& [name, meaning] : meanings) {
            QTest::newRow(name) << meaning;
        }
    }
    void aNameSaysOnlyWhatItMeans() {
        QFETCH(QString, meaning);
        const NameClues clues = cluesInName(QTest::currentDataTag(), 1080);
        const std::string said = (clues.projection ? keyOf(*clues.projection) : "") + " " +
                                 (clues.stereo ? keyOf(*clues.stereo) : "") +
                                 (clues.rightEyeFirst ? " reversed" : "");
        QCOMPARE(QString::fromStdString(said).trimmed(), meaning);
    }

    void aHeightInANameIsNoProjection() { QVERIFY(!cluesInName("walk_360.mp4", 360).projection); }
};

QTEST_GUILESS_MAIN(PictureSurveyTest)
#include "picture_survey_test.moc"
