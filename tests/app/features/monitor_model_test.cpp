#include "app/features/monitor/decoding.h"
#include "tests/app/features/bench.h"

using namespace periphon;
using namespace periphon::test;

class MonitorModelTest : public QObject {
    Q_OBJECT

private slots:
    void theVolumeIsCubicCappedAndRememberedOnlyWhenSet() {
        Bench bench;
        OutputControl output(bench.player, bench.output, {"none such"}, bench.settings,
                             bench.session.notices);
        output.setVolumePercent(50);
        CHECK_NEAR(output.volumeDecibels(), decibels(0.125), 1e-9);
        output.setLoudestPercent(80);
        output.useVolumePercent(140);
        QCOMPARE(output.volumePercent(), 80);
        QCOMPARE(storedVolumePercent(bench.settings), 50);
    }

    void theDropoutsOfOneFilmAreNotCountedForTheNext() {
        struct Dawdler : OutputSource {
            std::atomic<bool> dawdles = true;
            void pull(AudioView out, int /*sampleRate*/, Clock::time_point /*heardAt*/) override {
                silence(out);
                QThread::msleep(dawdles ? 50 : 0);
            }
        } source;
        SoundServer server;
        server.start();
        const Recorder recorder;
        Bench bench;
        SoundOutput device(source, {});
        OutputControl output(bench.player, device, {}, bench.settings, bench.session.notices);
        QVERIFY(comesTrue([&] { return output.dropouts() > 0; }));
        source.dawdles = false;
        output.restartDropoutCount();
        QCOMPARE(output.dropouts(), 0);
        source.dawdles = true;
        QVERIFY(comesTrue([&] { return output.dropouts() > 0; }));
        source.dawdles = false;
    }

    void aLayoutThatFailsLeavesTheLastInUse() {
        Bench bench;
        OutputControl output(bench.player, bench.output, {"none such"}, bench.settings,
                             bench.session.notices);
        Decoding decoding(bench.player, output, bench.workers, bench.settings, bench.session.notices);
        decoding.listenOn("quad");
        QVERIFY(comesTrue([&] { return decoding.decoderInfo().has_value(); }));
        QCOMPARE(decoding.decoderInfo().value().routing.outputs(), 4);
        decoding.listenOn(scratch("gone.txt").toStdString());
        QVERIFY(comesTrue([&] { return bench.said().contains("gone.txt"); }));
        QVERIFY(decoding.decoderChoice().speakers == "quad" &&
                storedDecoderChoice(bench.settings).speakers == "quad");
    }
};

int main(int argc, char** argv) {
    return runWithNoScreen<MonitorModelTest>(argc, argv);
}

#include "monitor_model_test.moc"
