#include "tests/desk/clips.h"
#include "tests/desk/gui_test_main.h"
#include "tests/support/checks.h"
#include "tests/video/viewer.h"

#include <random>

using namespace periphon;
using namespace periphon::test;

namespace {

class CountingViewer : public Viewer {
public:
    using Viewer::Viewer;

    int frameShown() {
        const QImage image = picture();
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
        QTest::newRow("count.mp4") << "" << Conversion::Processor;
        QTest::newRow("opengl.mp4") << "" << Conversion::OpenGl;
        QTest::newRow("count.mkv") << "" << Conversion::Processor;
        QTest::newRow("count.ts") << "-g 60" << Conversion::Processor;
        QTest::newRow("open-groups.mp4")
            << "-c:v libx265 -x265-params log-level=none:keyint=12:scenecut=0" << Conversion::Processor;
        QTest::newRow("late-start.mkv") << "-output_ts_offset 100" << Conversion::Processor;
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
        QTest::qWait(200);
        QCOMPARE(viewer.frameShown(), 899);
        viewer.runTo({0.05, 1});
        QVERIFY(viewer.comesToShow(1));
        viewer.runTo({20, 3});
        QVERIFY(eventually([&] { return std::abs(viewer.frameShown() - 600) <= 1; }));
        viewer.seek(45);
        QVERIFY(viewer.comesToShow(899));
        QCOMPARE(viewer.film->problem(), "");
    }

    void aFilmCutWithoutEncodingStartsAtTheCut() {
        ffmpeg({"-ss", "1.3", "-i", countingClip("whole.mp4", 120, ""), "-c", "copy", scratch("cut.mp4")});
        CountingViewer viewer(scratch("cut.mp4"));
        QCOMPARE(viewer.frameShown(), 39);
        viewer.seek(1);
        QVERIFY(viewer.comesToShow(69));
    }

    void everyDirectionIsInItsPlaceWithNoSeam() {
        for (const Conversion conversion : {Conversion::OpenGl, Conversion::Processor}) {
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

    void aPictureThatCannotBeReadSaysSo() {
        const QString file = countingClip("vanishing.mp4", 30, "");
        const PictureInfo info = probe({toPath(file)}).picture.value();
        writeBytes("vanishing.mp4", "no longer a film");
        const Film film(info, 0, [] { return PlayPosition(); });
        QVERIFY(eventually([&] { return film.isReady(); }));
        CHECK_CONTAINS(film.problem(), "vanishing.mp4");
    }
};

int main(int argc, char** argv) {
    return runOnScreen<FilmTest>(argc, argv);
}
#include "film_test.moc"
