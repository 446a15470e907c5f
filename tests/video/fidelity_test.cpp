// Detail and colour against formulas, on each way that a picture can take.
#include "tests/desk/gui_test_main.h"
#include "tests/support/checks.h"
#include "tests/video/viewer.h"
#include "video/platform/card_access.h"

#include <QOpenGLFunctions_3_2_Core>
#include <QPainter>

#include <set>

using namespace periphon;
using namespace periphon::test;

namespace {

using Looker = std::function<QImage(const Viewpoint&)>;

/// By the row's name.
Looker lookerAt(const QString& file) {
    const QString way = QTest::currentDataTag();
    if (way == "export") {
        return [viewer = std::make_shared<ExportViewer>(file)](const Viewpoint& view) {
            return viewer->pictureFrom(view);
        };
    }
    return
        [viewer = std::make_shared<Viewer>(file, way == "OpenGL" ? Conversion::OpenGl : Conversion::InView)](
            const Viewpoint& view) { return viewer->pictureFrom(view); };
}

void addWays() {
    QTest::addColumn<int>("unused");
    for (const char* way : {"in view", "OpenGL", "export"}) {
        QTest::newRow(way) << 0;
    }
}

/// Lossless, and grey by a formula of X and Y.
QString greyFilm(const QString& name, int width, const QString& luma) {
    if (!QFile::exists(scratch(name))) {
        ffmpeg({"-f", "lavfi", "-i",
                QString("color=black:%1x%2,format=yuv420p,geq=lum='%3':cb=128:cr=128,setparams=range=pc")
                    .arg(width)
                    .arg(width / 2)
                    .arg(luma),
                "-frames:v", "2", "-qp", "0", "-preset", "ultrafast", "-color_range", "pc", scratch(name)});
    }
    return scratch(name);
}

/// One colour, given as BT.2020's R'G'B' from 0 to 1.
QString hdrFilm(const QString& transfer, const std::array<double, 3>& code) {
    const double luma = 0.2627 * code[0] + 0.678 * code[1] + 0.0593 * code[2];
    ffmpeg({"-f", "lavfi", "-i",
            QString("color=black:256x128,format=yuv420p10le,geq=lum=%1:cb=%2:cr=%3,"
                    "setparams=range=tv:colorspace=bt2020nc:color_primaries=bt2020:color_trc=%4")
                .arg(std::lround(64 + 876 * luma))
                .arg(std::lround(512 + 896 * (code[2] - luma) / 1.8814))
                .arg(std::lround(512 + 896 * (code[0] - luma) / 1.4746))
                .arg(transfer),
            "-frames:v", "2", "-qp", "0", "-color_trc", transfer, "-color_primaries", "bt2020", "-colorspace",
            "bt2020nc", "-color_range", "tv", scratch("hdr.mp4")});
    return scratch("hdr.mp4");
}

double pqOf(double nits) {
    const double power = std::pow(nits / 10000, 0.1593017578125);
    return std::pow((0.8359375 + 18.8515625 * power) / (1 + 18.6875 * power), 78.84375);
}

/// On a screen whose white stands for 203 nits.
double shownFor(double nits) {
    return 255 * std::pow(nits / 203, 1 / 2.4);
}

} // namespace

class FidelityTest : public QObject {
    Q_OBJECT

private slots:
    void detailTooFineForTheScreenDoesNotShimmer_data() { addWays(); }
    void detailTooFineForTheScreenDoesNotShimmer() {
        const Looker look = lookerAt(greyFilm("fine.mp4", 3840, "128+100*sin(2*PI*X/3)"));
        int worst = 0;
        for (const Viewpoint& view : {Viewpoint{{0.03_deg}, {}, 140_deg},
                                      {{180_deg}, {}, 140_deg},
                                      {{7_deg, 40_deg}, 30_deg, 130_deg},
                                      {.flat = true}}) {
            const QImage image = look(view);
            for (int x = 280; x < 360; ++x) {
                const int y = view.flat ? 140 : 160; // clear of the flat view's marker
                worst = std::max(worst, std::abs(qGray(image.pixel(x, y)) - 128));
            }
        }
        qInfo("stripes of 100 leave %d", worst);
        CHECK_BELOW(worst, 15);
    }

    void aMagnifiedWaveStaysAWave_data() { addWays(); }
    void aMagnifiedWaveStaysAWave() {
        const Looker look = lookerAt(greyFilm("wave.mp4", 720, "128.5+100*sin(2*PI*(X+0.5)/8)"));
        double worst = 0;
        for (const Degrees azimuth : {0_deg, 180_deg}) {
            const Viewpoint view{{azimuth}, {}, 20_deg};
            const QImage image = look(view);
            for (int x = 0; x < image.width(); ++x) {
                const double column =
                    2 * (180 - view.directionAt({x + 0.5, 160.5}, image.size()).azimuth.value());
                worst = std::max(worst, std::abs(qGray(image.pixel(x, 160)) - 128 -
                                                 100 * std::sin(std::numbers::pi * column / 4)));
            }
        }
        qInfo("off by %.1f at most", worst);
        CHECK_BELOW(worst, 4); // straight lines between the samples would be off by 7, and blocks by 38
    }

    void coloursAreTheFilmsOwn_data() { addWays(); }
    void coloursAreTheFilmsOwn() {
        const QColor colour(200, 120, 40);
        for (const QString coding : {"bt709:tv:yuv420p", "bt470bg:tv:yuv420p", "bt709:pc:yuv420p",
                                     "bt709:tv:yuv422p10le", "bt709:tv:yuv420p10le"}) {
            const QStringList parts = coding.split(':');
            const QString file = scratch(parts.join('-') + ".mp4");
            ffmpeg({"-f", "lavfi", "-i", "color=" + colour.name() + ":256x128:d=0.2,format=rgb24", "-vf",
                    "scale=out_color_matrix=" + parts[0].left(5) + ":out_range=" + parts[1], "-colorspace",
                    parts[0], "-color_range", parts[1], "-pix_fmt", parts[2], file});
            const QColor shown = lookerAt(file)({}).pixelColor(320, 160);
            CHECK_NEAR(shown.red(), colour.red(), 4);
            CHECK_NEAR(shown.green(), colour.green(), 4);
            CHECK_NEAR(shown.blue(), colour.blue(), 4);
        }
    }

    void aDeepFilmKeepsItsDepthOnTheGraphicsCard() {
        constexpr int kLevels = 512;
        const QString file = scratch("ramp.mp4");
        ffmpeg({"-f", "lavfi", "-i", "color=black:512x256,format=yuv420p10le,geq=lum=200+X:cb=512:cr=512",
                "-frames:v", "2", "-c:v", "libx265", "-x265-params", "log-level=none:lossless=1", file});
        Viewer viewer(file, Conversion::OpenGl);
        viewer.picture();
        const Scene scene = viewer.film->sceneAt({});
        std::vector<std::uint16_t> reds(kLevels * kLevels / 2);
        QCOMPARE(scene.textureSize, QSize(kLevels, kLevels / 2));
        QOpenGLFunctions_3_2_Core gl;
        QVERIFY(gl.initializeOpenGLFunctions());
        gl.glBindTexture(GL_TEXTURE_2D, scene.texture);
        gl.glGetTexImage(GL_TEXTURE_2D, 0, GL_RED, GL_UNSIGNED_SHORT, reds.data());
        qInfo() << "decoded by" << viewer.film->statistics().value().hardwareDecoder;
        QCOMPARE(std::ssize(std::set(reds.begin(), reds.begin() + kLevels)), kLevels);
    }

    // Left to choose, Qt 6.8 takes OpenGL ES on NVIDIA's EGL. No simulated driver shows that.
    void desktopOpenGlIsAskedFor() {
        QCOMPARE(QSurfaceFormat::defaultFormat().renderableType(), QSurfaceFormat::OpenGL);
    }

    void hdrKeepsItsMidtonesAndRollsOffItsHighlights_data() { addWays(); }
    void hdrKeepsItsMidtonesAndRollsOffItsHighlights() {
        const auto shown = [](const QString& transfer, const std::array<double, 3>& code) {
            return lookerAt(hdrFilm(transfer, code))({}).pixelColor(320, 160);
        };
        const auto greyOf = [&](double nits) {
            return shown("smpte2084", {pqOf(nits), pqOf(nits), pqOf(nits)}).green();
        };
        CHECK_NEAR(greyOf(2), shownFor(2), 2);
        CHECK_NEAR(greyOf(50), shownFor(50), 2);
        CHECK_NEAR(greyOf(203), 231, 3); // by the knee of BT.2390
        CHECK_NEAR(greyOf(1000), 255, 1);

        // BT.709's 60, 20 and 5 nits, by the matrix of BT.2087.
        const QColor orange = shown("smpte2084", {pqOf(44.45), pqOf(22.59), pqOf(7.22)});
        CHECK_NEAR(orange.red(), shownFor(60), 3);
        CHECK_NEAR(orange.green(), shownFor(20), 3);
        CHECK_NEAR(orange.blue(), shownFor(5), 4);

        CHECK_NEAR(shown("arib-std-b67", {0.5, 0.5, 0.5}).green(), shownFor(1000 * std::pow(1.0 / 12, 1.2)),
                   2);
    }

    void aMarkLiesOverThePicturePixelForPixel_data() {
        QTest::addColumn<QByteArray>("path");
        QTest::newRow("stamped") << QByteArray();
        QTest::newRow("by a shader") << QByteArray("opengl");
    }
    void aMarkLiesOverThePicturePixelForPixel() {
        QFETCH(QByteArray, path);
        qputenv("PERIPHON_PICTURE", path);
        const auto restore = qScopeGuard([] { qunsetenv("PERIPHON_PICTURE"); });
        Viewer viewer(greyFilm("slope.mp4", 640, "Y*0.7"));
        QImage expected = viewer.picture();
        QImage badge = blankMark({700, 40}, 1); // wider than the view
        QPainter(&badge).fillRect(600, 3, 50, 10, QColor(255, 0, 0, 128));
        QPainter(&expected).drawImage(640 - 700, 320 - 40, badge);
        viewer.view.setBadge(badge);
        const QImage seen = viewer.picture();
        for (int y = 270; y < 320; ++y) {
            for (int x = 0; x < 640; ++x) {
                CHECK_NEAR(qRed(seen.pixel(x, y)), qRed(expected.pixel(x, y)), 1.1);
            }
        }
    }

    void eglIsChosenOnlyForCardsThatDecodeThroughVaapi() {
        const auto judges = [](const QStringList& drivers) {
            const std::filesystem::path cards = toPath(scratch("cards of " + drivers.join('+')));
            for (int card = 0; card < drivers.size(); ++card) {
                const std::filesystem::path device =
                    cards / ("renderD" + std::to_string(128 + card)) / "device";
                std::filesystem::create_directories(device);
                std::filesystem::create_symlink("../drivers/" + drivers[card].toStdString(),
                                                device / "driver");
            }
            return hasVaapiCard(cards);
        };
        QVERIFY(judges({"i915"}) && judges({"virtio_gpu", "amdgpu"}));
        QVERIFY(!judges({}) && !judges({"virtio_gpu"}) && !judges({"i915", "nvidia"}));
    }
};

int main(int argc, char** argv) {
    return runOnScreen<FidelityTest>(argc, argv);
}
#include "fidelity_test.moc"
