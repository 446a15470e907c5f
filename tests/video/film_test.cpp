#include "tests/desk/clips.h"
#include "tests/desk/gui_test_main.h"
#include "tests/support/checks.h"
#include "tests/video/viewer.h"
#include "video/film/graphics_survey.h"
#include "video/film/replaced_picture.h"
#include "video/view/sphere_renderer.h"

#include <random>

#include <QPaintEvent>
#include <QSignalSpy>

using namespace periphon;
using namespace periphon::test;

namespace {

class CountingViewer : public Viewer {
public:
    using Viewer::Viewer;

    int frameShown() { return frameIn(picture()); }
    static int frameIn(const QImage& image) {
        int frame = 0;
        for (int bit = 0; bit < 16; ++bit) {
            frame |= qGray(image.pixel(40 * bit + 20, 20)) > 100 ? 1 << bit : 0;
        }
        return frame;
    }
    bool comesToShow(int frame) {
        return eventually([&] { return film->isReady() && frameShown() == frame; });
    }
};

} // namespace

class FilmTest : public QObject {
    Q_OBJECT

private slots:
    void showsExactlyTheFrameThatIsDue_data() {
        QTest::addColumn<QString>("options");
        QTest::addColumn<Conversion>("conversion");
        QTest::newRow("count.mp4") << "" << Conversion::InView;
        QTest::newRow("opengl.mp4") << "" << Conversion::OpenGl;
        QTest::newRow("whole-frames.mp4") << "" << Conversion::MpvSoftware;
        QTest::newRow("count.mkv") << "" << Conversion::InView;
        QTest::newRow("count.ts") << "-g 60" << Conversion::InView;
        QTest::newRow("open-groups.mp4")
            << "-c:v libx265 -x265-params log-level=none:keyint=12:scenecut=0" << Conversion::InView;
        QTest::newRow("late-start.mkv") << "-output_ts_offset 100" << Conversion::InView;
    }
    void showsExactlyTheFrameThatIsDue() {
        QFETCH(QString, options);
        QFETCH(Conversion, conversion);
        CountingViewer viewer(countingClip(QTest::currentDataTag(), 900, options), conversion);
        std::mt19937 random(1);
        for (int seek = 0; seek < 50; ++seek) {
            const int frame = static_cast<int>(random() % 890);
            const double into = seek % 2 == 0 ? 0 : 0.9;
            viewer.seek((frame + into) * kClipFrameSeconds);
            QVERIFY(eventually([&] { return viewer.film->isReady(); }));
            QCOMPARE(viewer.frameShown(), frame);
            for (const int further : {1, 2, 7}) {
                viewer.runTo({(frame + further + into) * kClipFrameSeconds});
                QVERIFY(viewer.comesToShow(frame + further));
            }
        }

        // The last frame holds; a loop goes round; and a clock that runs away is caught.
        viewer.seek(29.9);
        viewer.runTo({30});
        QVERIFY(viewer.comesToShow(899));
        QVERIFY(eventually([&] { return viewer.film->hasCaughtUp({30}); })); // the next lap is decoded
        QCOMPARE(viewer.frameShown(), 899);
        viewer.runTo({0.05, 1});
        QVERIFY(viewer.comesToShow(1));
        viewer.runTo({20, 3});
        QVERIFY(eventually([&] { return std::abs(viewer.frameShown() - 600) <= 1; }));
        viewer.seek(45);
        QVERIFY(viewer.comesToShow(899));
        QCOMPARE(viewer.film->problem(), "");
    }

    // Only a graphics card's decoder can tear a frame, and it needs a large one to do so.
    void noFrameIsMixedWithTheNextAfterASeek_data() {
        QTest::addColumn<QString>("options");
        QTest::newRow("8-bits.mp4") << "";
        QTest::newRow("10-bits.mp4") << "-c:v libx265 -x265-params log-level=none -pix_fmt yuv420p10le";
    }
    void noFrameIsMixedWithTheNextAfterASeek() {
        QFETCH(QString, options);
        if (bestConversion() != Conversion::OpenGl) {
            QSKIP("There is no graphics card.");
        }
        CountingViewer viewer(
            countingClip(QTest::currentDataTag(), 60,
                         "-vf scale=4096:2048:flags=neighbor -preset ultrafast -g 10 " + options),
            Conversion::OpenGl);
        std::mt19937 random(1);
        int wrong = 0;
        for (int seek = 0; seek < 100; ++seek) {
            const int start = static_cast<int>(random() % 50);
            viewer.seek(start * kClipFrameSeconds);
            for (int frame = start; frame < start + 3; ++frame) {
                viewer.runTo({frame * kClipFrameSeconds});
                QVERIFY(eventually([&] { return viewer.film->hasCaughtUp({frame * kClipFrameSeconds}); }));
                const QImage image = viewer.picture();
                wrong += CountingViewer::frameIn(image) != frame ||
                                 CountingViewer::frameIn(image.copy(0, 280, 640, 40)) != frame
                             ? 1
                             : 0;
            }
        }
        qInfo() << "decoded by" << viewer.film->statistics().value().hardwareDecoder;
        QCOMPARE(wrong, 0);
    }

    void aReplacedFilmStaysUntilTheNewOneHasCaughtUp() {
        constexpr int kFrame = 280;
        constexpr int kNegative = 0xFFFF - kFrame;
        const PlayPosition now{kFrame * kClipFrameSeconds};
        const PictureInfo negative =
            probe({toPath(countingClip("new.mp4", 300, "-vf negate"))}).picture.value();
        CountingViewer viewer(countingClip("old.mp4", 300, ""));
        viewer.seek(now.seconds);
        QVERIFY(viewer.comesToShow(kFrame));

        const auto replaced = std::make_shared<ReplacedPicture>(
            viewer.film, std::make_shared<Film>(
                             negative, now.seconds - 0.5, [=] { return now; }, Conversion::MpvSoftware));
        viewer.view.setPicture(replaced);
        QVERIFY(replaced->isReady());
        int shown = kFrame;
        QVERIFY(eventually([&] { return (shown = viewer.frameShown()) != kFrame; }));
        QCOMPARE(shown, kNegative);
        QCOMPARE(viewer.film.use_count(), 1);
    }

    void aReplacedFilmStaysForAsLongAsTheNewOneGains() {
        struct Lagging final : Picture {
            explicit Lagging(GLuint number) : texture(number) {}
            bool hasChanged(const PlayPosition& /*position*/) override { return true; }
            Scene sceneAt(const PlayPosition& /*position*/) override { return {.texture = texture}; }
            bool hasCaughtUp(const PlayPosition& /*position*/) const override { return false; }
            double secondsBehind(const PlayPosition& /*position*/) const override { return behind; }
            GLuint texture;
            double behind = 10;
        };
        const auto next = std::make_shared<Lagging>(2);
        ReplacedPicture replaced(std::make_shared<Lagging>(1), next);
        for (; next->behind > 5; next->behind -= 1) {
            QCOMPARE(replaced.sceneAt({}).texture, 1U);
            QThread::msleep(900);
        }
        QVERIFY(eventually([&] { return replaced.sceneAt({}).texture == 2; }));
    }

    void aPaintThatComesAfterClosingIsPassedOver() {
        CountingViewer viewer(countingClip("closing.mp4", 30, ""));
        QSignalSpy swaps(&viewer.view, &QOpenGLWindow::frameSwapped);
        viewer.view.doneCurrent();
        viewer.view.destroy();
        QPaintEvent late(QRect(0, 0, 10, 10));
        QCoreApplication::sendEvent(&viewer.view, &late);
        QCOMPARE(swaps.size(), 0);
    }

    void aFilmCutWithoutEncodingStartsAtTheCut() {
        ffmpeg({"-ss", "1.3", "-i", countingClip("whole.mp4", 120, ""), "-c", "copy", scratch("cut.mp4")});
        CountingViewer viewer(scratch("cut.mp4"));
        QCOMPARE(viewer.frameShown(), 39);
        viewer.seek(1);
        QVERIFY(viewer.comesToShow(69));
    }

    void everyDirectionIsInItsPlaceWithNoSeam() {
        for (const Conversion conversion :
             {Conversion::OpenGl, Conversion::MpvSoftware, Conversion::InView}) {
            Viewer viewer(markerClip(), conversion);
            QVERIFY(isAlike(viewer.colourTowards({0_deg, 0_deg}), marker::kFront));
            QVERIFY(isAlike(viewer.colourTowards({90_deg, 0_deg}), marker::kLeft));
            QVERIFY(isAlike(viewer.colourTowards({-90_deg, 0_deg}), marker::kRight));
            QVERIFY(isAlike(viewer.colourTowards({0_deg, 90_deg}), marker::kUp));
            QVERIFY(isAlike(viewer.colourTowards({0_deg, -90_deg}), marker::kWall));
            QVERIFY(isAlike(viewer.colourTowards({180_deg, 0_deg}), marker::kBack));
            const QImage behind = viewer.picture();
            for (int x = 310; x < 330; ++x) {
                CHECK_NEAR(qGray(behind.pixel(x, 60)), qGray(marker::kWall.rgb()), 3);
            }
            // With the right ear lowered, the sky leans to the left of the screen.
            viewer.view.setViewpoint({{}, 90_deg, 140_deg});
            QVERIFY(isAlike(viewer.picture().pixelColor(5, 160), marker::kUp));
        }
    }

    void detailSettlesWhereAPaintIsQuickEnough() {
        for (const auto& [fullSeconds, detail] :
             {std::pair{0.01, 1.0}, {0.04, 0.6}, {0.065, 0.45}, {1.0, 0.33}}) {
            PaintPace pace;
            for (int paint = 0; paint < 200; ++paint) { // a bad start must be forgotten
                pace.add(1, true);
            }
            for (int paint = 0; paint < 400; ++paint) {
                pace.add(fullSeconds * (0.13 + 0.87 * pace.detail() * pace.detail()), true);
                QVERIFY(paint < 200 || pace.detail() == detail);
            }
        }
    }

    void aStretchedViewShowsTheSame_data() {
        QTest::addColumn<Conversion>("conversion");
        QTest::newRow("planes") << Conversion::InView;
        QTest::newRow("texture") << Conversion::MpvSoftware;
    }
    void aStretchedViewShowsTheSame() {
        QFETCH(Conversion, conversion);
        Viewer viewer(markerClip(), conversion);
        const Viewpoint viewpoint{{40_deg, 35_deg}};
        const QImage sharp = viewer.pictureFrom(viewpoint);
        SphereRenderer renderer;
        renderer.draw(viewer.film->sceneAt({}), viewpoint, sharp.size(), 0.45);
        const QImage stretched = viewer.view.grabFramebuffer();
        QVERIFY(stretched != sharp);
        int unlike = 0;
        for (int y = 0; y < sharp.height(); ++y) {
            for (int x = 0; x < sharp.width(); ++x) {
                unlike += isAlike(sharp.pixelColor(x, y), stretched.pixelColor(x, y)) ? 0 : 1;
            }
        }
        QVERIFY2(unlike < sharp.width() * sharp.height() / 100,
                 qPrintable(QString::number(unlike))); // the edges
    }

    void aPausedPictureShowsEveryPixel() {
        const QString file = scratch("stripes.mp4");
        ffmpeg({"-f", "lavfi", "-i",
                "color=black:3840x2:d=1,format=gray,geq=lum='255*mod(X,2)',scale=3840:1920:flags=neighbor",
                "-frames:v", "3", "-pix_fmt", "yuv420p", "-preset", "ultrafast", "-qp", "5", file});
        Viewer viewer(file);
        QVERIFY(eventually([&] {
            const QImage image = viewer.pictureFrom({.field = 30_deg});
            int lowest = 255;
            int highest = 0;
            for (int x = 310; x < 330; ++x) {
                lowest = std::min(lowest, qGray(image.pixel(x, 160)));
                highest = std::max(highest, qGray(image.pixel(x, 160)));
            }
            return highest - lowest > 120;
        }));
        QVERIFY(!viewer.film->sceneAt({}).useFastFiltering);
    }

    void framesThatAreLeftOutAreCounted() {
        CountingViewer viewer(countingClip("dropping.mp4", 300, ""));
        QCOMPARE(viewer.frameShown(), 0);
        const auto playTo = [&](int frame) {
            viewer.runTo({(frame + 0.5) * kClipFrameSeconds});
            return eventually([&] {
                viewer.view.followClock(true);
                return CountingViewer::frameIn(viewer.view.grab()) == frame;
            });
        };
        for (int frame = 1; frame <= 10; ++frame) {
            QVERIFY(playTo(frame));
        }
        QCOMPARE(viewer.film->statistics().value().framesDropped, 0);
        QVERIFY(playTo(30));
        const FilmStatistics statistics = viewer.film->statistics().value();
        QCOMPARE(statistics.conversion, Conversion::InView);
        QCOMPARE(statistics.warning, "");
        QCOMPARE(statistics.framesShown + statistics.framesDropped, 31);
        CHECK_ABOVE(statistics.framesDropped, 1);
    }

    void aPictureThatCannotBeReadSaysSo() {
        const QString file = countingClip("vanishing.mp4", 30, "");
        const PictureInfo info = probe({toPath(file)}).picture.value();
        writeBytes("vanishing.mp4", "no longer a film");
        const Film film(
            info, 0, [] { return PlayPosition(); }, Conversion::InView);
        QVERIFY(eventually([&] { return film.isReady(); }));
        CHECK_CONTAINS(film.problem(), "vanishing.mp4");
    }
};

int main(int argc, char** argv) {
    return runOnScreen<FilmTest>(argc, argv);
}
#include "film_test.moc"
