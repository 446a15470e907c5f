#include "engine/platform/realtime.h"
#include "tests/benchmarks/measures.h"
#include "tests/benchmarks/peer_films.h"
#include "tests/benchmarks/watching.h"
#include "tests/support/format_oracles.h"

#include <cstdio>
#include <numeric>

namespace periphon::test {

namespace {

using namespace std::chrono_literals;

struct Changes {
    void see(int value) {
        if (std::abs(std::exchange(last, value) - value) > 7) {
            times.push_back(Clock::now());
        }
    }
    double longestWait() const {
        double longest = 0;
        for (std::size_t index = 1; index < times.size(); ++index) {
            longest = std::max(longest, Seconds(times[index] - times[index - 1]).count());
        }
        return longest;
    }

    int last = 0;
    std::vector<Clock::time_point> times;
};

constexpr QPoint kMiddle(640, 360);
constexpr int kBandOffset = 50; // pixels from the horizon, in either player

double stripeContrast(const QImage& screen) {
    Samples greys;
    for (int x = -48; x < 48; ++x) {
        greys.push_back(static_cast<float>(qGray(screen.pixel(kMiddle + QPoint(x, -kBandOffset)))));
    }
    const float mean = std::accumulate(greys.begin(), greys.end(), 0.0F) / static_cast<float>(greys.size());
    std::ranges::for_each(greys, [mean](float& grey) { grey -= mean; });
    return rms(greys) / kStripeDepth;
}

/// Unlike an edge of a player's own logo, stripes differ all along the row.
bool showsStripes(const QImage& screen) {
    const auto greyAt = [&](int x) { return qGray(screen.pixel(kMiddle + QPoint(x, -kBandOffset))); };
    int steps = 0;
    for (int x = -48; x < 48; ++x) {
        steps += std::abs(greyAt(x + 2) - greyAt(x)) > 15 ? 1 : 0;
    }
    return steps > 48;
}

double medianOf(std::vector<double> values) {
    std::ranges::sort(values);
    return values.at(values.size() / 2);
}

struct Showing {
    double frames = 0; ///< a second
    double contrast = 0;
    double cores = 0;
    int megabytes = 0;
};

Showing watchPlayer(Desk& desk, Contender contender, const QString& film, int seconds, bool drags) {
    Screen::xdotool("mousemove 640 200");
    launchFullScreen(desk, contender, film);
    std::this_thread::sleep_for(5s); // the controls have gone by then
    Screen::xdotool(drags ? "mousemove 640 348 mousedown 1" : "sleep 0");
    Changes frames;
    Changes views;
    std::vector<double> contrasts;
    const double busyBefore = processorSecondsOf(desk.player, "");
    const Clock::time_point start = Clock::now();
    {
        const std::jthread watcher([&](const std::stop_token& stop) {
            const ScopedRealtimePriority prompt;
            for (const QImage& screen = desk.screen.live(); !stop.stop_requested();
                 std::this_thread::sleep_for(2ms)) {
                frames.see(qGray(screen.pixel(kMiddle)));
                views.see(qGray(screen.pixel(kMiddle + QPoint(0, kBandOffset))));
                contrasts.push_back(stripeContrast(screen));
            }
        });
        while (Clock::now() < after(start, seconds)) {
            Screen::xdotool(drags ? mouseSweep(0) : "sleep 1");
        }
    }
    const double took = Seconds(Clock::now() - start).count();
    const Showing showing{static_cast<double>(frames.times.size()) / took, medianOf(contrasts),
                          (processorSecondsOf(desk.player, "") - busyBefore) / took,
                          megabytesOf(desk.player, "VmHWM")};
    std::printf(
        "  %-8s %4.1f frames a second, contrast %.2f, %3.0f %% of a core, %4d MB; longest wait %.0f ms",
        nameOf(contender), showing.frames, showing.contrast, 100 * showing.cores, showing.megabytes,
        1000 * frames.longestWait());
    std::printf(drags ? "; the view moves %.0f times a second\n" : "\n",
                static_cast<double>(views.times.size()) / took);
    Screen::xdotool("mouseup 1");
    desk.player.end(SIGTERM);
    return showing;
}

void compareOn(Desk& desk, const FilmKind& kind, int seconds, std::initializer_list<bool> draggings) {
    const QString film = bandedFilm(kind, seconds + 20);
    for (const bool drags : draggings) {
        std::printf("%s%s:\n", qPrintable(kind.name()), drags ? ", dragged" : "");
        const Showing ours = watchPlayer(desk, Contender::Periphon, film, seconds, drags);
        const Showing theirs = watchPlayer(desk, Contender::Vlc, film, seconds, drags);
        std::printf("  over VLC's: frames %.2f, contrast %.2f, processor %.2f, memory %.2f\n",
                    ours.frames / theirs.frames, ours.contrast / theirs.contrast, ours.cores / theirs.cores,
                    static_cast<double>(ours.megabytes) / theirs.megabytes);
        std::fflush(stdout);
    }
}

double secondsOf(const QString& program, const QStringList& arguments) {
    const Clock::time_point start = Clock::now();
    if (const Outcome outcome = run(program, arguments); outcome.status != 0) {
        qFatal("%s", qPrintable(outcome.errors));
    }
    return Seconds(Clock::now() - start).count();
}

} // namespace

void measurePicture(Desk& desk, int seconds) {
    compareOn(desk, {3840, 60}, seconds, {false, true});
    compareOn(desk, {3840, 30}, seconds, {false});
}

void measureLargePictures(Desk& desk, int seconds) {
    for (const FilmKind& kind : {FilmKind{3840, 60, true}, {5760, 30}, {7680, 30}, {7680, 30, true}}) {
        compareOn(desk, kind, seconds, {false});
    }
}

void measureLaunch(Desk& desk, int count) {
    const QString film = bandedFilm({3840, 30}, 20);
    const Recorder recorder;
    std::map<Contender, std::array<std::vector<double>, 2>> times;
    for (int launch = 0; launch <= count; ++launch) {
        for (const Contender contender :
             {Contender::Periphon, Contender::Vlc, Contender::VlcWithNoInterface}) {
            const int first = recorder.frames();
            const Clock::time_point start = Clock::now();
            launchFullScreen(desk, contender, film);
            while (!showsStripes(desk.screen.live()) && Clock::now() < start + 10s) {
                std::this_thread::sleep_for(3ms);
            }
            const double picture = Seconds(Clock::now() - start).count();
            const double sound = Seconds(timeOfFirstSound(recorder, first) - start).count();
            if (launch == 0) {
                std::printf("%s, with empty caches: sound after %.2f s\n", nameOf(contender), sound);
            } else {
                times[contender][0].push_back(sound);
                times[contender][1].push_back(picture);
            }
            desk.player.end(SIGTERM);
            std::this_thread::sleep_for(500ms);
        }
    }
    for (const auto& [contender, own] : times) {
        std::printf("%s: sound after %.2f s (%.2f to %.2f), picture after %.2f s; Periphon's sound takes "
                    "%.2f of that\n",
                    nameOf(contender), medianOf(own[0]), std::ranges::min(own[0]), std::ranges::max(own[0]),
                    medianOf(own[1]), medianOf(times[Contender::Periphon][0]) / medianOf(own[0]));
    }

    const QString sound = writeSound("field.wav", ambixScene(3, 10 * kRate).view());
    std::array<std::vector<double>, 2> probes;
    for (int probe = 0; probe < 5 * count; ++probe) {
        probes[0].push_back(secondsOf(PERIPHON_PROGRAM, {"info", sound}));
        probes[1].push_back(secondsOf("ffprobe", {sound}));
    }
    std::printf("info on a WAV: %.0f ms, and ffprobe %.0f ms: %.2f\n", 1000 * medianOf(probes[0]),
                1000 * medianOf(probes[1]), medianOf(probes[0]) / medianOf(probes[1]));
}

void measureFlat(Desk& /*desk*/, int seconds) {
    const QString film = bandedFilm({3840, 30}, seconds);
    const QString project = writeBytes(
        "looks.periphon",
        QString(
            R"({"periphon_project": 1, "media": "banded.mp4", "looks": [{"time": 0, "azimuth": 0, "elevation": 0},
                    {"time": %1, "azimuth": 150, "elevation": 40}]})")
            .arg(seconds)
            .toUtf8());
    const QStringList flat{"flat", "--size", "1920x1080", "--force", "-o", scratch("flat.mp4")};
    const auto peer = [&](const QString& interpolation) {
        return secondsOf("ffmpeg", {"-v", "error", "-y", "-i", film, "-vf",
                                    "v360=e:flat:w=1920:h=1080:h_fov=100:v_fov=67.7:interp=" + interpolation,
                                    "-c:v", "libx264", "-preset", "veryfast", "-crf", "19", "-ac", "2",
                                    "-c:a", "aac", scratch("peer.mp4")});
    };
    std::array<std::vector<double>, 4> times;
    for (int turn = 0; turn < 3; ++turn) {
        times[0].push_back(secondsOf(PERIPHON_PROGRAM, flat + QStringList{film, "--yaw", "0"}));
        times[1].push_back(secondsOf(PERIPHON_PROGRAM, flat + QStringList{project}));
        times[2].push_back(peer("cubic"));
        times[3].push_back(peer("linear"));
    }
    const double cubic = medianOf(times[2]);
    std::printf("%d s at 1080p: FFmpeg's fixed view takes %.2f s, or %.2f s if only linear\n", seconds, cubic,
                medianOf(times[3]));
    std::printf("flat: %.2f s with a fixed view, %.2f of that; %.2f s with a moving one, %.2f of that\n",
                medianOf(times[0]), medianOf(times[0]) / cubic, medianOf(times[1]),
                medianOf(times[1]) / cubic);
}

} // namespace periphon::test
