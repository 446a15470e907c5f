#include "engine/platform/realtime.h"
#include "tests/benchmarks/measures.h"
#include "tests/benchmarks/watching.h"
#include "tests/desk/clips.h"
#include "tests/desk/jack_server.h"
#include "tests/support/forge.h"
#include "tests/support/oracles.h"
#include "tests/support/timecode_signals.h"

#include <RtMidi.h>
#include <cstdio>

namespace periphon::test {

using namespace std::chrono_literals;

void measurePickUp(Desk& desk, int count) {
    const auto bounce = [](int take) {
        writeWave("mix.wav", encode(sine(300 + 100 * take, 60 * kRate), {}, 3).view());
        return Clock::now();
    };
    const Recorder recorder;
    bounce(0);
    desk.launch({toneClip(60), "--audio", scratch("mix.wav"), "--loop"});
    waitForSound(recorder);
    std::printf("a minute at third order is heard after");
    for (int take = 1; take <= count; ++take) {
        const Clock::time_point closed = bounce(take);
        eventually([&] { return amplitudeAt(recorder.listen(0.03).channel(0), 300 + 100 * take) > 0.05; });
        std::printf(" %.2f", Seconds(Clock::now() - closed).count());
        std::this_thread::sleep_for(1s);
    }
    std::puts(" s");
}

void measureChase(Desk& desk, int seconds) {
    const JackServer jack;
    RtMidiOut daw(RtMidi::UNIX_JACK, "DAW");
    daw.openVirtualPort("clock");
    for (const Label& start : {Label{25, false, 1}, Label{30, true, 1}}) {
        desk.launch({countingClip(start, 30 * seconds + 100), "--chase", "mtc:DAW"});
        desk.showFlat();
        const ScopedRealtimePriority prompt;
        const Clock::time_point begun = after(Clock::now(), 2);
        std::vector<double> late;
        int shown = 0;
        for (int quarter = 0; quarter < 4 * start.base * seconds; std::this_thread::sleep_for(500us)) {
            const double now = Seconds(Clock::now() - begun).count();
            if (now >= quarter / (4 * start.rate())) {
                const MidiMessage message = quarterFrame(start.plus(quarter / 8 * 2), quarter % 8);
                daw.sendMessage(&message);
                ++quarter;
            }
            if (const int frame = desk.countShown();
                frame == desk.countShown() && std::exchange(shown, frame) != frame && now > 1) {
                late.push_back(1000 * (now - frame / start.rate()));
            }
        }
        std::ranges::sort(late);
        std::printf("at %.2f frames a second, %zu frames appear %.0f to %.0f ms after their code is sent; "
                    "median %.0f\n",
                    start.rate(), late.size(), late.front(), late.back(), late.at(late.size() / 2));
        desk.quit();
    }
}

} // namespace periphon::test
