// Drives the real window through each workspace, by its keys, and saves what the screen shows.
//   periphon-screenshots FOLDER WIDTHxHEIGHT SCALE
#include "tests/desk/desk.h"
#include "tests/support/program.h"

#include <QCoreApplication>

#include <thread>

namespace periphon::test {
namespace {

using namespace std::chrono_literals;

void require(bool holds, const char* what) {
    if (!holds) {
        qFatal("The screenshots stop: %s", what);
    }
}

class Tour {
public:
    Tour(QString folder, QSize size, double scale)
        : folder_(std::move(folder)), size_(size * scale), desk_(size_ + QSize(0, 100)) {
        desk_.variables = {{"QT_SCALE_FACTOR", QString::number(scale)}};
        desk_.standingOptions = QStringList{"--buffer", "4096"};
        desk_.server.start();
    }

    void run() {
        makeFilm();
        review();
        mix();
        show();
    }

private:
    void open(const QStringList& arguments) {
        desk_.launch(arguments, true);
        require(desk_.waitForWindow() && Desk::comesToAsk(arguments.isEmpty() ? "eriphon" : "— Periphon"),
                "no window");
        Screen::xdotool(QString("getactivewindow windowsize %1 %2 mousemove 0 %3")
                            .arg(size_.width())
                            .arg(size_.height())
                            .arg(size_.height() + 50));
    }
    void press(const QString& keys) { Screen::press("--delay 150 " + keys); }
    /// A dialog is moved to the middle first.
    void save(const QString& name, std::chrono::seconds settling = 2s) {
        const QStringList geometry = Screen::xdotool("getactivewindow getwindowgeometry --shell")
                                         .split(QRegularExpression(R"(\s*[A-Z]+=)"));
        const QSize spare =
            (size_ - QSize(geometry.value(4).toInt(), geometry.value(5).toInt())).expandedTo({0, 0}) / 2;
        Screen::xdotool(QString("getactivewindow windowmove %1 %2").arg(spare.width()).arg(spare.height()));
        std::this_thread::sleep_for(settling);
        require(desk_.screen.live().copy({{}, size_}).save(folder_ + "/" + name + ".jpg", nullptr, 85),
                "the folder cannot be written");
    }
    void saveDialog(const QString& name, const QString& title, std::chrono::seconds settling = 2s) {
        require(Desk::comesToAsk(title), "no dialog");
        save(name, settling);
        Screen::press("Escape");
        require(desk_.waitForWindow() && eventually([&] {
                    return !Screen::xdotool("getactivewindow getwindowname").contains(title);
                }),
                "a dialog stays");
    }

    /// The demo's own scene and sound, as files.
    void makeFilm() {
        open({"--demo", "--start", "3", "--radar"});
        save("watch", 4s);
        press("space d v ctrl+p");
        require(desk_.typeIntoDialog(scratch("lake.png")) &&
                    eventually([] { return QFile::exists(scratch("lake.png")); }),
                "no picture");
        require(periphonWith({"convert", "--demo", "--as", "ambix", "-o", "mix 1.wav"}).status == 0,
                "no sound");
        ffmpeg({"-i", scratch("lake.png"), "-vf", "scale=2560:1280", scratch("lake.jpg")});
        ffmpeg(
            {"-i", scratch("mix 1.wav"), "-af", "volume=-4dB", "-c:a", "pcm_s24le", scratch("quieter.wav")});
        require(periphonWith({"convert", "quieter.wav", "--as", "ambix", "-o", "mix 2.wav"}).status == 0 &&
                    periphonWith({"export", "lake.jpg", "--audio", "mix 1.wav", "--for", "vlc", "-o",
                                  "Lake at dusk.mov"})
                            .status == 0,
                "no film");
        ffmpeg(
            {"-f", "lavfi", "-i", "sine=330:d=20:r=48000", "-af", "volume=-20dB", scratch("loon call.wav")});
    }

    void review() {
        writeBytes("Lake at dusk.periphon", R"({"periphon_project": 2, "media": "Lake at dusk.mov", "notes": [
            {"time": 2, "azimuth": 0, "elevation": 4, "author": "director", "text": "The click is a frame ahead of the flash.",
             "replies": [{"author": "mixer", "text": "Moved. Hear mix 2."}]},
            {"time": 3, "end": 7, "azimuth": 28, "elevation": 16, "author": "director", "colour": "blue", "text": "More air up here as the aurora opens."},
            {"time": 11, "azimuth": -75, "elevation": -8, "author": "producer", "done": true, "text": "Water too close."}]})");
        open({scratch("Lake at dusk.mov"), "--paused"});
        press("ctrl+2 Next");
        Screen::xdotool(QString("mousemove %1 %2").arg(size_.width() / 2).arg(size_.height() - 1));
        save("review", 4s);
        press("ctrl+shift+p");
        require(Desk::comesToAsk("Find a command"), "no palette");
        test::run("xdotool", {"type", "export"});
        saveDialog("palette", "Find a command");
        require(desk_.quit() == 0, "it does not quit");
    }

    void mix() {
        open({writeBytes(
                  "Mix.periphon",
                  R"({"periphon_project": 1, "media": "Lake at dusk.mov", "renders": [{"file": "mix 2.wav"}],
            "deliveries": [{"kind": "youtube", "ticked": true, "target": -20}, {"kind": "fb360", "ticked": true, "target": -18},
            {"kind": "master", "ticked": true}],
            "room": {"name": "hall"}, "stems": [{"file": "loon call.wav", "colour": "orange", "keys": {"direction": [
            {"time": 0, "azimuth": 30, "elevation": -6}, {"time": 12, "azimuth": -4, "elevation": 22}, {"time": 20, "azimuth": -32, "elevation": 4}]}}]})"),
              "--loop", "--match-loudness", "--start", "0"});
        press("ctrl+3 shift+h");
        save("mix", 5s);
        press("shift+h s");
        save("stems");
        press("shift+h shift+e");
        save("limiter");
        press("h");
        save("monitor");
        press("ctrl+k");
        save("check", 6s);
        press("ctrl+shift+d");
        save("deliver", 8s);
        press("ctrl+e");
        saveDialog("export", "Export a 360", 5s);
        require(desk_.quit() == 0, "it does not quit");
    }

    void show() {
        writeBytes("Foyer.periphon-show",
                   R"({"periphon_show": 1, "title": "Lake at dusk", "max_volume": 80, "follow_head": true,
            "playlist": [{"file": "Lake at dusk.mov"}, {"file": "lake.jpg"}]})");
        open({});
        save("empty", 3s);
        press("ctrl+o");
        require(Desk::comesToAsk("Open") && desk_.typeIntoDialog(scratch("Foyer.periphon-show")) &&
                    desk_.waitForWindow(),
                "no show");
        require(desk_.quit() == 0, "it does not quit");
        open({scratch("Lake at dusk.mov"), "--paused", "--fresh"});
        press("ctrl+4");
        save("show", 4s);
        press("t");
        save("tracker");
    }

    QString folder_;
    QSize size_;
    Desk desk_;
};

} // namespace
} // namespace periphon::test

int main(int argc, char** argv) {
    const QCoreApplication application(argc, argv);
    const QStringList words = QCoreApplication::arguments();
    const QSize size(words.value(2).section('x', 0, 0).toInt(), words.value(2).section('x', 1).toInt());
    if (size.isEmpty() || words.value(3).toDouble() <= 0 || !QDir().mkpath(words[1])) {
        std::fputs("Usage: periphon-screenshots FOLDER WIDTHxHEIGHT SCALE\n", stderr);
        return 2;
    }
    periphon::test::Tour(words[1], size, words[3].toDouble()).run();
    return 0;
}
