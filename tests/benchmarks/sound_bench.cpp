#include "tests/benchmarks/dropout_count.h"
#include "tests/benchmarks/measures.h"
#include "tests/benchmarks/watching.h"
#include "tests/desk/clips.h"
#include "tests/desk/sync_meter.h"

#include <cstdio>

namespace periphon::test {

namespace {

struct Route {
    const char* name;
    SoundServer::Layer layer;
    QStringList options;
};

/// All, or the one that PERIPHON_LAYER names: alsa, pulse or jack.
std::vector<Route> routesToPipeWire() {
    std::vector<Route> routes{{"alsa", SoundServer::Layer::Alsa, {}},
                              {"pulse", SoundServer::Layer::Pulse, {}},
                              {"jack", SoundServer::Layer::Alsa, {"--device", "desk"}}};
    std::erase_if(routes, [only = qgetenv("PERIPHON_LAYER")](const Route& route) {
        return !only.isEmpty() && only != route.name;
    });
    return routes;
}

void printSync(Desk& desk, const Recorder& recorder, int seconds) {
    waitForSound(recorder);
    recorder.listen(2);
    SyncMeter meter(desk.screen, recorder);
    recorder.listen(seconds);
    const std::vector<SyncMeter::Event> events = meter.finish();
    const auto [least, most] = std::ranges::minmax(events, {}, &SyncMeter::Event::pictureLateSeconds);
    std::printf("%zu flashes late by %.0f to %.0f ms\n", events.size(), 1000 * least.pictureLateSeconds,
                1000 * most.pictureLateSeconds);
    std::fflush(stdout);
}

} // namespace

void measureBusy(Desk& desk, int seconds) {
    const QString clip = toneClip(seconds + 40);
    const Recorder recorder;
    std::array<Daemon, 4> loops;
    for (Daemon& loop : loops) {
        loop.start("sh", {"-c", "while :; do :; done"});
    }
    desk.launch({clip});
    waitForSound(recorder);
    recorder.listen(8);
    DropoutCount dropouts(recorder);
    recorder.listen(seconds);
    dropouts.stop();
    std::printf("%d s beside four busy loops, as user %u:\n", seconds, getuid());
    dropouts.report();
    std::printf("%s", qPrintable(desk.messages()));
}

void measureQuanta(Desk& desk, int seconds) {
    const QString clip = toneClip(seconds + 30);
    for (const Route& route : routesToPipeWire()) {
        for (const int quantum : {32, 256, 1024, 2048}) {
            desk.server.kill();
            desk.server.startPipeWire(route.layer);
            SoundServer::forceQuantum(quantum);
            const Recorder recorder;
            desk.launch(route.options + QStringList{clip});
            waitForSound(recorder);
            DropoutCount dropouts(recorder, std::max(512, 2 * quantum));
            recorder.listen(seconds);
            dropouts.stop();
            std::printf("%s, quantum %d, %d s:\n", route.name, quantum, seconds);
            dropouts.report();
            std::printf("%s", qPrintable(desk.messages()));
            std::fflush(stdout);
            desk.player.end(SIGTERM);
        }
    }
}

void measureSizes(Desk& desk, int seconds) {
    const QString clip = flashClip(seconds + 20);
    for (const int frames : {32, 128, 512, 2048, 4096}) {
        if (!qEnvironmentVariableIsEmpty("PERIPHON_LAYER")) {
            break;
        }
        const Recorder recorder;
        desk.launch({clip, "--buffer", QString::number(frames)});
        std::printf("PulseAudio, buffer %d: ", frames);
        printSync(desk, recorder, seconds);
        desk.player.end(SIGTERM);
    }
    for (const Route& route : routesToPipeWire()) {
        desk.server.kill();
        desk.server.startPipeWire(route.layer);
        const Recorder recorder;
        for (const auto& [quantum, buffer] :
             {std::pair{32, "auto"}, {1024, "auto"}, {2048, "auto"}, {0, "2048"}}) {
            SoundServer::forceQuantum(quantum);
            desk.launch(route.options + QStringList{clip, "--buffer", buffer});
            std::printf("PipeWire by %s, forced quantum %d, buffer %s: ", route.name, quantum, buffer);
            printSync(desk, recorder, seconds);
            desk.player.end(SIGTERM);
        }
    }
}

} // namespace periphon::test
