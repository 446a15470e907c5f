// One labelled grid, laid out in every way by ffmpeg's v360 filter, must give the same view.
#include "tests/desk/gui_test_main.h"
#include "tests/support/checks.h"
#include "tests/support/forge.h"
#include "tests/support/grid_film.h"
#include "tests/support/mesh_writer.h"
#include "tests/video/viewer.h"

using namespace periphon;
using namespace periphon::test;

namespace {

constexpr QColor kVoid(10, 11, 13);

int distance(const QColor& a, const QColor& b) {
    return std::max(
        {std::abs(a.red() - b.red()), std::abs(a.green() - b.green()), std::abs(a.blue() - b.blue())});
}

/// The share of pixels that are plainly of another colour, in the worst of views all round.
double worstDifference(auto&& viewer, const std::vector<std::pair<Viewpoint, QImage>>& views) {
    double worst = 0;
    for (const auto& [viewpoint, expected] : views) {
        const QImage seen = viewer.pictureFrom(viewpoint);
        int wrong = 0;
        for (int y = 0; y < seen.height(); y += 2) {
            for (int x = 0; x < seen.width(); x += 2) {
                wrong += distance(seen.pixelColor(x, y), expected.pixelColor(x, y)) > 30 ? 1 : 0;
            }
        }
        worst = std::max(worst, 4.0 * wrong / (seen.width() * seen.height()));
    }
    return worst;
}

/// A view that is a degree off has over 2 % of its pixels in the wrong cell.
void checkEachWayOfDrawing(const QString& film, const std::vector<std::pair<Viewpoint, QImage>>& views,
                           double limit = 0.01) {
    CHECK_BELOW(worstDifference(Viewer(film), views), limit);
    CHECK_BELOW(worstDifference(ExportViewer(film), views), limit);
    CHECK_BELOW(worstDifference(Viewer(film, Conversion::OpenGl), views), limit);
}

} // namespace

#define CHECK_SEES(viewer, look, colour) CHECK_BELOW(distance((viewer).colourTowards(look), colour), 12)

class ProjectionTest : public QObject {
    Q_OBJECT

    QString grid_ = gridImage();
    std::vector<std::pair<Viewpoint, QImage>> views_;

    static Direction at(double azimuth, double elevation = 0) {
        return {Degrees(azimuth), Degrees(elevation)};
    }

private slots:
    void initTestCase() {
        Viewer mono(filmOf("mono.mp4", "null"));
        for (const Direction look : {at(0), at(90), at(180), at(-90), at(30, 60), at(-120, -60)}) {
            CHECK_SEES(mono, look, cellColour(look));
            views_.emplace_back(Viewpoint{look}, mono.pictureFrom({look}));
        }
    }

    void aViewOneDegreeOffWouldBeSeen() {
        CHECK_ABOVE(worstDifference(ExportViewer(filmOf("off.mp4", "v360=e:e:yaw=1")), {views_.front()}),
                    0.02);
    }

    void everyLayoutGivesTheSameViewWithNoSeam_data() {
        QTest::addColumn<QString>("filters");
        QTest::addColumn<QByteArray>("trackBoxes");
        QTest::addColumn<QByteArray>("entryBoxes");
        const QString eyes = "split[a][b];[b]negate[c];";
        const QByteArray whole = sphericalV2Box(equiBox(0, 0, 0, 0));
        const QByteArray none;
        QTest::newRow("top-bottom, guessed") << eyes + "[a][c]vstack" << none << none;
        QTest::newRow("side by side, guessed") << eyes + "[a][c]hstack" << none << none;
        QTest::newRow("top-bottom, v1")
            << eyes + "[a][c]vstack,scale=1440:900" << sphericalV1Box({{"StereoMode", "top-bottom"}}) << none;
        QTest::newRow("right-left, v2 over v1")
            << eyes + "[c][a]hstack" << sphericalV1Box({{"StereoMode", "top-bottom"}})
            << stereoBox(4) + whole;
        QTest::newRow("equi-angular, guessed") << "v360=e:eac:w=1440:h=960" << none << none;
        QTest::newRow("cubemap") << "v360=e:c3x2:w=1440:h=960" << none
                                 << sphericalV2Box(box("cbmp", QByteArray(12, 0)));
        QTest::newRow("padded cubemap") << "v360=e:c3x2:w=1440:h=960:fout_pad=32" << none
                                        << sphericalV2Box(box("cbmp", QByteArray(8, 0) + bigEndian(16)));
        const auto mesh = [](const QByteArray& meshes, bool deflated) {
            return sphericalV2Box(meshProjectionBox(meshes, deflated));
        };
        QTest::newRow("mesh of triangles")
            << "scale=1200:900" << none << mesh(sphereMeshBox(MeshLists::Triangles), true);
        QTest::newRow("one mesh for two eyes")
            << eyes + "[a][c]vstack" << none << stereoBox(1) + mesh(sphereMeshBox(MeshLists::Fans), false);
        QTest::newRow("meshes that part the eyes")
            << eyes + "[c][a]hstack" << none
            << stereoBox(3) +
                   mesh(sphereMeshBox(MeshLists::Strips, 0.5, 1) + sphereMeshBox(MeshLists::Strips, 0, 0.5),
                        true);
        QTest::newRow("vexu, eyes reversed")
            << eyes + "[c][a]vstack,scale=1600:800" << none << vexuBox("equi", 11, "over");
        QTest::newRow("YouTube's stereoscopic cubemap")
            << twoEyes("v360=e:eac:w=1080:h=960,transpose=cclock") << none << stereoBox(2);
        QTest::newRow("the same, untagged")
            << twoEyes("v360=e:eac:w=1080:h=960,transpose=cclock") << none << none;
    }
    void everyLayoutGivesTheSameViewWithNoSeam() {
        QFETCH(QString, filters);
        QFETCH(QByteArray, trackBoxes);
        QFETCH(QByteArray, entryBoxes);
        const QString film =
            addToSampleEntry(addToTrack(filmOf("layout.mp4", filters), 0, trackBoxes), 0, entryBoxes);
        checkEachWayOfDrawing(film, views_);
        Viewer viewer(film);
        // Behind, and along the edges of a cube's faces.
        for (const Direction look : {at(180), at(135, 30), at(-135, -30), at(0, 45), at(180, -45)}) {
            const QImage close = viewer.pictureFrom({look, {}, Viewpoint::kNarrowestField});
            const QColor one = close.pixelColor(260, 110);
            const QColor other = close.pixelColor(380, 210);
            for (int step = -12; step <= 12; ++step) {
                const QColor between = close.pixelColor(320 + step, 160 + step);
                // Catmull-Rom's kernel overshoots an edge by 7.4 %, which counts twice here.
                CHECK_BELOW(distance(between, one) + distance(between, other) - distance(one, other),
                            std::max(25.0, 0.148 * distance(one, other) + 2));
            }
        }
    }

    void theFrontHalfGivesTheSameViewInEveryForm() {
        const QString halves = twoEyes("crop=720:720:360:0");
        const QString circles = twoEyes(frontCircle());
        const QByteArray meshes =
            stereoBox(2) + sphericalV2Box(meshProjectionBox(fisheyeMeshBox().repeated(2), true));
        for (const auto& [filters, boxes] : {std::pair{halves, QByteArray()},
                                             {halves, vexuBox("hequ", 3, "side")},
                                             {circles, QByteArray()},
                                             {circles, vexuBox("fish", 3, "side")},
                                             {circles, meshes}}) {
            const QString film = addToSampleEntry(filmOf("front.mp4", filters), 0, boxes);
            checkEachWayOfDrawing(film, {views_.front()});
            CHECK_SEES(Viewer(film), at(120), kVoid);
        }
    }

    void twoCirclesAreStitchedAtTheirOwnField() {
        const QString onTheirSides = ",split[a][b];[a]crop=720:720:0:0,transpose=cclock[l];[b]crop=720:720:"
                                     "720:0,transpose=clock[r];[l][r]hstack,pad=1440:810";
        for (const QString& filters : {twoCircles(195), twoCircles(204), twoCircles(200) + onTheirSides}) {
            checkEachWayOfDrawing(filmOf("circles.mp4", filters), views_);
        }
    }

    void aCameraWithATrackForEachLensIsOneSphere() {
        const QString pair = filmOf("pair.mp4", twoCircles(195));
        ffmpeg({"-i", pair, "-filter_complex", "split[a][b];[a]crop=720:720:0:0[l];[b]crop=720:720:720:0[r]",
                "-map", "[l]", "-map", "[r]", "-qp", "0", "-colorspace", "bt709", "-f", "mp4",
                scratch("tracks.insv")});
        checkEachWayOfDrawing(scratch("tracks.insv"), views_);
    }

    void aCameraWithAFileForEachLensIsOneSphere() {
        // Each circle is two degrees off centre, and cut at the top or the bottom. It is found within one
        // degree.
        const QString pair = filmOf("pair.mp4", twoCircles(195));
        for (const auto& [name, cut] : {std::pair{"GPBK0001.MP4", "crop=720:708:0:0,pad=740:708:2"},
                                        {"GPFR0001.MP4", "crop=720:708:720:12,pad=740:708:16"}}) {
            ffmpeg({"-i", pair, "-vf", cut, "-qp", "0", "-preset", "ultrafast", scratch(name)});
        }
        checkEachWayOfDrawing(scratch("GPFR0001.MP4"), views_, 0.02);
        CHECK_BELOW(worstDifference(Viewer(scratch("GPBK0001.MP4")), views_), 0.02);
    }

    void untaggedColourIsTheSameInEachWayOfDrawing() {
        // One green, as each standard's formula decodes these samples.
        const QColor asBt709(40, 200, 80);
        const QColor asBt601(53, 224, 82);
        for (const auto& [size, usual, other, chosen] :
             {std::tuple{"1280x640", asBt709, asBt601, ColourMatrix::Bt601},
              {"1152x576", asBt601, asBt709, ColourMatrix::Bt709}}) {
            ffmpeg({"-f", "lavfi", "-i", QString("color=s=%1:d=0.08,lutyuv=y=151:u=91:v=63").arg(size),
                    scratch("green.mp4")});
            for (const Conversion conversion :
                 {Conversion::InView, Conversion::OpenGl, Conversion::MpvSoftware}) {
                CHECK_BELOW(distance(Viewer(scratch("green.mp4"), conversion).colourTowards(at(0)), usual),
                            5);
                CHECK_BELOW(
                    distance(
                        Viewer(scratch("green.mp4"), conversion, {.matrix = chosen}).colourTowards(at(0)),
                        other),
                    5);
            }
        }
    }

    void aTurnedFrameIsSetUpright() {
        const std::array stored{"null", "transpose=cclock", "hflip,vflip", "transpose=clock"};
        for (const int quarters : {1, 2, 3}) {
            const QString film =
                filmOf("turned.mp4", twoEyes("null", "vstack") + ",scale=1440:1200," + stored.at(quarters));
            addToSampleEntry(setQuarterTurns(film, quarters), 0,
                             stereoBox(1) + sphericalV2Box(equiBox(0, 0, 0, 0)));
            checkEachWayOfDrawing(film, views_);
        }
    }

    void matroskaTagsAreRead() {
        const QString tagged = addToSampleEntry(
            filmOf("cube.mp4", "v360=e:c3x2:w=1440:h=960,split[a][b];[b]negate[c];[a][c]vstack"), 0,
            stereoBox(1) + sphericalV2Box(box("cbmp", QByteArray(12, 0))));
        ffmpeg({"-i", tagged, "-c", "copy", scratch("cube.mkv")});
        Viewer cube(scratch("cube.mkv"));
        CHECK_BELOW(worstDifference(cube, views_), 0.01);
        ffmpeg({"-i", filmOf("squeezed.mp4", "split[a][b];[b]negate[c];[a][c]hstack,scale=1600:900"), "-c",
                "copy", "-metadata:s:v", "SPHERICAL-VIDEO=" + sphericalXml({{"StereoMode", "left-right"}}),
                scratch("v1.mkv")});
        Viewer first(scratch("v1.mkv"));
        CHECK_BELOW(worstDifference(first, views_), 0.02);
    }

    void theOtherEyeCanBeChosen() {
        Viewer viewer(filmOf("eyes.mp4", "split[a][b];[b]negate[c];[c][a]vstack"), Conversion::InView,
                      {.eye = Eye::Right});
        CHECK_BELOW(worstDifference(viewer, views_), 0.01);
    }

    void aCroppedPictureStaysInItsPlace() {
        Viewer half(
            addToSampleEntry(filmOf("half.mp4", "crop=720:720:360:0,split[a][b];[b]negate[c];[a][c]hstack"),
                             0, stereoBox(2) + sphericalV2Box(equiBox(0, 0, 0.25, 0.25))));
        CHECK_BELOW(worstDifference(half, {views_.front()}), 0.01);
        CHECK_SEES(half, at(85), cellColour(at(85)));
        CHECK_SEES(half, at(95), kVoid);

        const QByteArray version1 = sphericalV1Box({{"FullPanoWidthPixels", "1440"},
                                                    {"FullPanoHeightPixels", "720"},
                                                    {"CroppedAreaImageWidthPixels", "720"},
                                                    {"CroppedAreaImageHeightPixels", "360"},
                                                    {"CroppedAreaLeftPixels", "180"},
                                                    {"CroppedAreaTopPixels", "90"}});
        const QString crop = "crop=720:360:180:90";
        for (const QString& file : {addToTrack(filmOf("v1.mp4", crop), 0, version1),
                                    addToSampleEntry(filmOf("v2.mp4", crop), 0,
                                                     sphericalV2Box(equiBox(0.125, 0.375, 0.125, 0.375)))}) {
            Viewer viewer(file);
            CHECK_SEES(viewer, at(120, 60), cellColour(at(120, 60)));
            CHECK_SEES(viewer, at(-30, -20), cellColour(at(-30, -20)));
            CHECK_SEES(viewer, at(-50), kVoid);
            CHECK_SEES(viewer, at(0, -25), kVoid);
        }
    }

    void aPoseTurnsThePictureAndAnInitialViewTheViewer() {
        const QString posed = addToSampleEntry(filmOf("posed.mp4", "null"), 0,
                                               sphericalV2Box(equiBox(0, 0, 0, 0), {60, 30, 90}));
        ffmpeg({"-i", posed, "-c", "copy", scratch("posed.mkv")});
        for (const QString& file : {posed, scratch("posed.mkv")}) {
            Viewer viewer(file);
            CHECK_SEES(viewer, at(60, 30), cellColour(at(0)));
            CHECK_SEES(viewer, at(60, 60), cellColour(at(30))); // rolled clockwise, its left is now up
        }
        const QString first = addToTrack(
            filmOf("first.mp4", "null"), 0,
            sphericalV1Box({{"InitialViewHeadingDegrees", "270"}, {"InitialViewPitchDegrees", "20"}}));
        QCOMPARE(probe({toPath(first)}).picture.value().initialView, (Pose{90_deg, 20_deg}));
    }

    void aFlatFilmIsAScreenAhead() {
        const QString flat = filmOf("flat.mp4", "v360=e:flat:h_fov=95.45:v_fov=63.5:w=960:h=540");
        Viewer viewer(flat);
        for (const Direction look : {at(0), at(30, 20), at(-40, -20)}) {
            CHECK_SEES(viewer, look, cellColour(look));
        }
        CHECK_SEES(viewer, at(55), kVoid);
        CHECK_SEES(viewer, at(180), kVoid);

        const bool isFfmpeg6OrLater = ffmpeg({"-h", "full"}).contains("-display_rotation");
        ffmpeg((isFfmpeg6OrLater ? QStringList{"-display_rotation", "90", "-i", flat}
                                 : QStringList{"-i", flat, "-metadata:s:v", "rotate=90"}) +
               QStringList{"-c", "copy", scratch("phone.mp4")});
        ffmpeg({"-i", scratch("phone.mp4"), "-frames:v", "1", scratch("upright.png")});
        const QImage upright(scratch("upright.png"));
        QVERIFY(upright.height() > upright.width());
        Viewer phone(scratch("phone.mp4"));
        CHECK_SEES(phone, at(0, 28), upright.pixelColor(270, 60));
    }

    void aPhotographIsShown() {
        ffmpeg({"-i", grid_, "-q:v", "1", "-pix_fmt", "yuvj444p", scratch("grid.jpg")});
        for (const QString& file : {grid_, scratch("grid.jpg")}) {
            Viewer viewer(file);
            viewer.seek(20);
            CHECK_BELOW(worstDifference(viewer, views_), 0.01);
            QCOMPARE(viewer.film->problem(), "");
        }
    }

    void aPictureBeyondTheLargestTextureIsScaled() {
        ffmpeg({"-i", grid_, "-vf", "scale=33000:180", scratch("vast.png")});
        Viewer viewer(scratch("vast.png"), Conversion::OpenGl, {Projection::Equirectangular});
        QCOMPARE(viewer.film->problem(), "");
        CHECK_SEES(viewer, at(120, 30), cellColour(at(120, 30)));
        CHECK_CONTAINS(viewer.film->statistics().value().warning, "less detail");
    }

    void aSandBoxDoesNotCostThePicture() {
        ffmpeg({"-i", scratch("mono.mp4"), "-f", "lavfi", "-i", "sine=d=0.1", "-c:v", "copy",
                scratch("sand.mp4")});
        Viewer viewer(addToSampleEntry(scratch("sand.mp4"), 1, box("SAND", QByteArray(1, 0))));
        CHECK_BELOW(worstDifference(viewer, views_), 0.001);
    }
};

int main(int argc, char** argv) {
    return runOnScreen<ProjectionTest>(argc, argv);
}
#include "projection_test.moc"
