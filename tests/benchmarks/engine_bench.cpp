// Times the chain, with a new orientation in every block, beside other people's renderers.
//   periphon-bench [--json | reverb]
#include "engine/decode/binaural_decoder.h"
#include "engine/dsp/kernels.h"
#include "engine/platform/realtime.h"
#include "engine/playback/chain.h"
#include "tests/benchmarks/reverb_bench.h"
#include "tests/support/signals.h"

#include <benchmark/benchmark.h>
#include <spatialaudio/Ambisonics.h>
#include <zita-convolver.h>

#include <cstdio>
#include <iostream>
#include <map>

namespace periphon::test {
namespace {

constexpr int kBlock = 128;
constexpr int kLongBlock = 512; // libspatialaudio needs a block longer than its filters
constexpr int kTaps = 256;
constexpr int kKemarTaps = 512; // the head that libspatialaudio is given
constexpr std::array kOrders{1, 3, 7};
constexpr std::array kZitaOptions{0, +Convproc::OPT_FFTW_MEASURE, +Convproc::OPT_VECTOR_MODE,
                                  Convproc::OPT_FFTW_MEASURE | Convproc::OPT_VECTOR_MODE};

Ambinaural twoEaredFilters(int order, int taps) {
    return {order, kRate, noiseBuffer(channelsOfOrder(order), taps, 1),
            noiseBuffer(channelsOfOrder(order), taps, 2)};
}

/// A brisk turn about all three axes, in degrees.
std::array<double, 3> anglesAt(int block) {
    return {0.9 * block, 40 * std::sin(0.011 * block), 20 * std::sin(0.017 * block)};
}

void timeOurs(benchmark::State& state, int order, int block, int taps) {
    Chain chain({order}, kRate, std::make_unique<BinauralDecoder>(twoEaredFilters(order, taps), block));
    const AudioBuffer field = noiseBuffer(channelsOfOrder(order), block);
    AudioBuffer ears(2, block);
    // The window or a tracker makes the quaternions; everything from there on is timed.
    std::vector<Orientation> heads;
    for (int index = 0; index < 400; ++index) {
        const auto [yaw, pitch, roll] = anglesAt(index);
        heads.push_back(Orientation::fromAngles(Degrees(yaw), Degrees(pitch), Degrees(roll)));
    }
    for (std::size_t index = 0; state.KeepRunning(); index = index + 1 == heads.size() ? 0 : index + 1) {
        chain.look(heads[index]);
        chain.process(field.view(), ears.view());
        benchmark::ClobberMemory();
    }
}

/// One level of 128-frame partitions: all of its work is in the calling thread, with no added delay.
/// Filling its input buffers is not counted against it.
void timeZita(benchmark::State& state, int order, int options) {
    Ambinaural filters = twoEaredFilters(order, kTaps);
    const int channels = channelsOfOrder(order);
    Convproc zita;
    zita.set_options(options);
    int error = zita.configure(channels, 2, kTaps, kBlock, kBlock, kBlock, 1);
    for (int channel = 0; channel < channels; ++channel) {
        error |= zita.impdata_create(channel, 0, 1, filters.left.channel(channel).data(), 0, kTaps);
        error |= zita.impdata_create(channel, 1, 1, filters.right.channel(channel).data(), 0, kTaps);
    }
    error |= zita.start_process(0, SCHED_OTHER);
    for (int block = 0; block < 8 && error == 0; ++block) {
        for (int channel = 0; channel < channels; ++channel) {
            std::ranges::copy(noise(kBlock, channel), zita.inpdata(channel));
        }
        zita.process(true);
    }
    if (error != 0 || rms({zita.outdata(1), kBlock}) == 0) {
        state.SkipWithError("zita-convolver does not run");
    }
    while (state.KeepRunning()) {
        zita.process(true);
    }
}

void timeSpatialAudio(benchmark::State& state, int order) {
    struct Renderer {
        CBFormat field;
        CAmbisonicProcessor rotator;
        CAmbisonicBinauralizer binauraliser;
    };
    static std::map<int, Renderer> renderers; // reading the head takes far longer than the timing
    const auto [entry, isNew] = renderers.try_emplace(order);
    Renderer& renderer = entry->second;
    unsigned tail = 0;
    if (isNew &&
        !(renderer.field.Configure(order, true, kLongBlock) &&
          renderer.rotator.Configure(order, true, kLongBlock, 0) &&
          renderer.binauraliser.Configure(order, true, 44100, kLongBlock, tail, PERIPHON_KEMAR_FILE))) {
        renderers.erase(entry);
        state.SkipWithError("libspatialaudio does not start");
        return;
    }
    AudioBuffer field = noiseBuffer(channelsOfOrder(order), kLongBlock);
    AudioBuffer ears(2, kLongBlock);
    std::array outputs{ears.channel(0).data(), ears.channel(1).data()};
    for (int block = 0; state.KeepRunning(); ++block) {
        for (int channel = 0; channel < field.channels(); ++channel) { // it turns the field in place
            renderer.field.InsertStream(field.channel(channel).data(), channel, kLongBlock);
        }
        const auto [yaw, pitch, roll] = anglesAt(block);
        renderer.rotator.SetOrientation({static_cast<float>(Degrees(yaw).radians()),
                                         static_cast<float>(Degrees(pitch).radians()),
                                         static_cast<float>(Degrees(roll).radians())});
        renderer.rotator.Refresh();
        renderer.rotator.Process(&renderer.field, kLongBlock);
        renderer.binauraliser.Process(&renderer.field, outputs.data());
    }
}

/// Keeps each benchmark's median, in microseconds a block.
class Medians final : public benchmark::BenchmarkReporter {
public:
    bool ReportContext(const Context& /*context*/) override { return true; }
    void ReportRuns(const std::vector<Run>& runs) override {
        for (const Run& run : runs) {
            if (run.aggregate_name == "median") {
                times_[run.run_name.function_name] = run.GetAdjustedRealTime() / 1000;
            }
        }
    }
    double of(const std::string& name) const { return times_.at(name); }

private:
    std::map<std::string, double> times_;
};

std::string nameOf(const char* renderer, int order, int variant) {
    return std::string(renderer) + "/" + std::to_string(order) + "/" + std::to_string(variant);
}

Medians measure() {
    for (const int order : kOrders) {
        benchmark::RegisterBenchmark(nameOf("ours", order, kBlock).c_str(), timeOurs, order, kBlock, kTaps);
        for (const int options : kZitaOptions) {
            benchmark::RegisterBenchmark(nameOf("zita", order, options).c_str(), timeZita, order, options);
        }
        if (order <= 3) {
            benchmark::RegisterBenchmark(nameOf("ours", order, kLongBlock).c_str(), timeOurs, order,
                                         kLongBlock, kKemarTaps);
            benchmark::RegisterBenchmark(nameOf("spatialaudio", order, 0).c_str(), timeSpatialAudio, order);
        }
    }
    // Interleaving the repetitions spreads any disturbance over all alike.
    std::array<std::string, 4> words{"periphon-bench", "--benchmark_repetitions=11",
                                     "--benchmark_min_time=0.03",
                                     "--benchmark_enable_random_interleaving=true"};
    std::array argv{words[0].data(), words[1].data(), words[2].data(), words[3].data()};
    int argc = argv.size();
    benchmark::Initialize(&argc, argv.data());
    std::cout.setstate(std::ios::failbit); // libspatialaudio chatters there
    const ScopedNoDenormals noDenormals;
    Medians medians;
    benchmark::RunSpecifiedBenchmarks(&medians);
    return medians;
}

void report(const Medians& medians, bool json) {
    const auto bestZita = [&](int order) {
        double best = INFINITY;
        for (const int options : kZitaOptions) {
            best = std::min(best, medians.of(nameOf("zita", order, options)));
        }
        return best;
    };
    const auto ours = [&](int order, int block) { return medians.of(nameOf("ours", order, block)); };
    const auto ratio = [&](int order) { return ours(order, kBlock) / bestZita(order); };
    if (json) {
        std::printf("{\"vs_zita\": {\"1\": %.3f, \"3\": %.3f, \"7\": %.3f}}\n", ratio(1), ratio(3), ratio(7));
        return;
    }
    std::printf("Microseconds a block, with %s. Ours turns and convolves; zita-convolver only convolves.\n",
                kernels::vectorUnitName());
    for (const int order : kOrders) {
        std::printf("order %d, %d frames: ours %6.2f, zita-convolver %6.2f, ratio %.2f\n", order, kBlock,
                    ours(order, kBlock), bestZita(order), ratio(order));
    }
    for (const int order : {1, 3}) {
        const double theirs = medians.of(nameOf("spatialaudio", order, 0));
        std::printf("order %d, %d frames: ours %6.2f, libspatialaudio %6.1f, ratio %.3f\n", order, kLongBlock,
                    ours(order, kLongBlock), theirs, ours(order, kLongBlock) / theirs);
    }
}

} // namespace
} // namespace periphon::test

int main(int argc, char** argv) {
    if (argc == 2 && std::string_view(argv[1]) == "reverb") {
        periphon::test::compareReverbs();
        return 0;
    }
    const bool json = argc == 2 && std::string_view(argv[1]) == "--json";
    if (argc > 1 && !json) {
        std::fputs("Usage: periphon-bench [--json | reverb]\n", stderr);
        return 2;
    }
    periphon::test::report(periphon::test::measure(), json);
}
