#include "tests/benchmarks/reverb_bench.h"

#include "engine/dsp/long_convolver.h"
#include "engine/platform/realtime.h"
#include "engine/room/room.h"
#include "tests/support/signals.h"

#include <zita-convolver.h>

#include <cstdio>
#include <ctime>

namespace periphon::test {
namespace {

constexpr int kReverbBlock = 128;
constexpr int kSeconds = 8;

/// Of one core, in all threads together.
double percentFor(const std::function<void()>& processBlock) {
    const std::clock_t start = std::clock();
    for (int block = 0; block < kSeconds * kRate / kReverbBlock; ++block) {
        processBlock();
    }
    return 100.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / kSeconds;
}

double timeZitaReverb(AudioBuffer filters, const AudioBuffer& in, int options, int largestPartition) {
    Convproc zita;
    zita.set_options(options);
    int error = zita.configure(kBeams, kBeams, filters.frames(), kReverbBlock, kReverbBlock, largestPartition,
                               1.0F / kBeams);
    for (int beam = 0; beam < kBeams; ++beam) {
        error |= zita.impdata_create(beam, beam, 1, filters.channel(beam).data(), 0, filters.frames());
    }
    error |= zita.start_process(0, SCHED_OTHER);
    std::this_thread::sleep_for(
        std::chrono::milliseconds(100)); // its threads must be waiting before it is run
    const double percent = percentFor([&] {
        for (int beam = 0; beam < kBeams; ++beam) {
            std::ranges::copy(in.channel(beam), zita.inpdata(beam));
        }
        zita.process(true);
    });
    return error == 0 && rms({zita.outdata(1), kReverbBlock}) > 0 ? percent : NAN;
}

} // namespace

void compareReverbs() {
    const ScopedNoDenormals noDenormals;
    const AudioBuffer filters = roomFor({"church"}, kRate)->beams();
    const AudioBuffer in = noiseBuffer(kBeams, kReverbBlock);
    AudioBuffer out = in;
    double ours = INFINITY;
    double zita = INFINITY;
    for (const int options :
         {0, +Convproc::OPT_VECTOR_MODE, Convproc::OPT_FFTW_MEASURE | Convproc::OPT_VECTOR_MODE}) {
        LongConvolver convolver(filters.view(), LongConvolver::Pace::Offline);
        ours = std::min(ours, percentFor([&] { convolver.process(in.view(), out.view()); }));
        for (const int largestPartition : {4096, 8192}) {
            zita = std::min(zita, timeZitaReverb(filters, in, options, largestPartition));
        }
    }
    std::printf("%d responses of %.2f s, in blocks of %d: ours %.1f %% of a core, zita-convolver %.1f %%, "
                "ratio %.2f\n",
                kBeams, static_cast<double>(filters.frames()) / kRate, kReverbBlock, ours, zita, ours / zita);
}

} // namespace periphon::test
