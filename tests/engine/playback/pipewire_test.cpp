// Through each layer of a real PipeWire.
#include "engine/device/platform/sound_server.h"
#include "engine/device/sound_output.h"
#include "tests/desk/sound_server.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

#include <alsa/asoundlib.h>
#include <dlfcn.h>

using namespace periphon;
using namespace periphon::test;
using Layer = SoundServer::Layer;

namespace {

std::atomic<bool> nextPollSpins = false;
std::atomic<bool> nextCloseHangs = false;

class Tone final : public OutputSource {
public:
    void pull(AudioView out, int /*sampleRate*/, Clock::time_point /*heardAt*/) override {
        for (int frame = 0; frame < out.frames(); ++frame) {
            out.channel(0)[frame] = out.channel(1)[frame] = paused ? 0 : period_[played_++ % period_.size()];
        }
        if (const double seconds = stallSeconds.exchange(0); seconds > 0) {
            std::this_thread::sleep_for(Seconds(seconds));
        }
    }
    bool isPaused() const override { return paused; }

    std::atomic<bool> paused = false;
    std::atomic<double> stallSeconds = 0;

private:
    const Samples period_ = sine(200, kRate / 200);
    std::size_t played_ = 0;
};

/// For several cycles of the largest quantum. A busy computer may break some stretches, but not all.
bool comesToPlayWhole(const Recorder& recorder) {
    return eventually([&] {
        const AudioBuffer sound = recorder.listen(0.25);
        return std::abs(amplitudeAt(sound.channel(0), 200) - 0.25) < 0.01 &&
               clickDecibels(sound.channel(0)) < -50;
    });
}

/// With no real-time priority, a busy computer cannot run PipeWire itself without breaks at the smallest
/// quanta.
bool comesToPlayAt(int quantum, const Recorder& recorder) {
    return quantum >= 256 ? comesToPlayWhole(recorder)
                          : eventually([&] { return rms(recorder.listen(0.25).channel(0)) > 0.15; });
}

} // namespace

// These take the place of ALSA's own, to bring about two faults that otherwise depend on a race.
extern "C" int snd_pcm_poll_descriptors_revents(snd_pcm_t* pcm, pollfd* pfds, unsigned int nfds,
                                                unsigned short* revents) {
    static const auto real = reinterpret_cast<decltype(&snd_pcm_poll_descriptors_revents)>(
        dlsym(RTLD_NEXT, "snd_pcm_poll_descriptors_revents"));
    if (nextPollSpins.exchange(false)) {
        for (;;) {
            pthread_testcancel();
        }
    }
    return real(pcm, pfds, nfds, revents);
}

extern "C" int snd_pcm_close(snd_pcm_t* pcm) {
    static const auto real = reinterpret_cast<decltype(&snd_pcm_close)>(dlsym(RTLD_NEXT, "snd_pcm_close"));
    if (nextCloseHangs.exchange(false)) {
        std::this_thread::sleep_for(std::chrono::hours(1));
    }
    return real(pcm);
}

class PipeWireTest : public QObject {
    Q_OBJECT

    SoundServer server_;

private slots:
    void cleanup() { server_.kill(); }

    void theQuantumIsReadFromTheClock() {
        QVERIFY(!askPipeWire(256));
        server_.startPipeWire();
        QCOMPARE(askPipeWire(512).value().quantumFrames, 512);
        SoundServer::forceQuantum(2048);
        QCOMPARE(askPipeWire(512).value().quantumFrames, 2048);
        CHECK_CONTAINS(run("pipewire", {"--version"}).output, askPipeWire(512).value().version.c_str());
    }

    void itPlaysAtEveryQuantumAndThroughEveryChange_data() {
        QTest::addColumn<Layer>("layer");
        QTest::newRow("ALSA") << Layer::Alsa;
        QTest::newRow("PulseAudio") << Layer::Pulse;
    }
    void itPlaysAtEveryQuantumAndThroughEveryChange() {
        QFETCH(Layer, layer);
        server_.startPipeWire(layer);
        const Recorder recorder;
        Tone tone;
        {
            SoundServer::forceQuantum(1024);
            const SoundOutput output(tone, {});
            QVERIFY(comesToPlayWhole(recorder));
            QCOMPARE(run("pactl", {"list", "sink-inputs"}).output.contains("pipewire-pulse"),
                     layer == Layer::Pulse);
        }
        SoundServer::forceQuantum(32);
        const SoundOutput output(tone, {});
        for (const int quantum : {32, 64, 128, 256, 512, 1024, 2048, 64}) {
            SoundServer::forceQuantum(quantum);
            QVERIFY2(comesToPlayAt(quantum, recorder), qPrintable(QString::number(quantum)));
            QCOMPARE(output.status().bufferFrames, 128);
        }
    }

    void theLatencyComesBackDownInAPause() {
        server_.startPipeWire();
        SoundServer::forceQuantum(2048);
        const Recorder recorder;
        Tone tone;
        const SoundOutput output(tone, {});
        QVERIFY(comesToPlayWhole(recorder));
        SoundServer::forceQuantum(128);
        recorder.listen(1);
        CHECK_ABOVE(output.status().latencySeconds, 2048.0 / kRate);
        tone.paused = true;
        QVERIFY(eventually([&] { return output.status().latencySeconds < 0.012; }));
    }

    void theSoundReturnsThoughTheOldStreamSpinsAndNeverCloses() {
        server_.startPipeWire();
        const Recorder recorder;
        Tone tone;
        const SoundOutput output(tone, {.bufferFrames = 512});
        QVERIFY(comesToPlayWhole(recorder));
        const int spinner = output.status().callbackThread;
        nextCloseHangs = nextPollSpins = true;
        QVERIFY(eventually([] { return !nextCloseHangs; }));
        QVERIFY(comesToPlayWhole(recorder));
        QVERIFY(!QFileInfo::exists(QString("/proc/self/task/%1").arg(spinner)));
        QVERIFY(SoundOutput::abandonedAThread());
    }

    void anAutomaticBufferGrowsAndAChosenOneStays() {
        server_.startPipeWire();
        const Recorder recorder;
        Tone tone;
        for (const bool isAutomatic : {true, false}) {
            const SoundOutput output(tone,
                                     {.automaticFrom = isAutomatic ? std::optional(128) : std::nullopt});
            for (int stall = 0; stall < 3; ++stall) {
                QVERIFY(comesToPlayWhole(recorder));
                tone.stallSeconds = 0.22;
                QVERIFY(eventually([&] { return tone.stallSeconds == 0; }));
                recorder.listen(0.5);
            }
            QVERIFY(comesToPlayWhole(recorder));
            CHECK_ABOVE(output.status().dropouts, 0);
            QCOMPARE(output.status().bufferFrames > 128, isAutomatic);
        }
    }
};

QTEST_GUILESS_MAIN(PipeWireTest)
#include "pipewire_test.moc"
