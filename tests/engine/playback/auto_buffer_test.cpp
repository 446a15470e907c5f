#include "engine/device/auto_buffer.h"
#include "tests/support/checks.h"

using namespace periphon;

namespace {

constexpr double kStepSeconds = 0.05;

void pass(AutoBuffer& buffer, double seconds, double lateSeconds = 0.001, bool isPaused = false) {
    for (long step = std::lround(seconds / kStepSeconds); step > 0; --step) {
        buffer.observe({kStepSeconds, false, lateSeconds, isPaused});
    }
}

void dropOut(AutoBuffer& buffer, bool isPaused = false) {
    buffer.observe({kStepSeconds, true, 0.02, isPaused});
}

} // namespace

class AutoBufferTest : public QObject {
    Q_OBJECT

private slots:
    void aRareStallLeavesItSmall() {
        AutoBuffer buffer(128);
        for (int minute = 0; minute < 60; ++minute) {
            dropOut(buffer);
            dropOut(buffer); // one stall can be reported twice
            pass(buffer, 60);
        }
        QCOMPARE(buffer.frames(), 128);
    }

    void repeatedDropoutsGrowItUpToALimit() {
        AutoBuffer buffer(128);
        for (const int expected : {512, 1024, 2048, 2048}) {
            for (int count = 0; count < 2; ++count) {
                pass(buffer, 3);
                dropOut(buffer);
            }
            QCOMPARE(buffer.frames(), expected);
            QCOMPARE(buffer.framesToRemember(), expected);
        }
    }

    void nearMissesGrowItBeforeAnyDropout() {
        AutoBuffer buffer(128);
        pass(buffer, 1, 0.009); // of the 10.7 ms that are queued
        QCOMPARE(buffer.frames(), 512);
    }

    void aQueueThatAQuantumHasStretchedCounts() {
        constexpr double kQueuedSeconds = 2048.0 / 48000;
        AutoBuffer buffer(128);
        for (const auto& [late, expected] : {std::pair{0.009, 128}, {0.035, 1024}}) {
            for (int step = 0; step < 20; ++step) {
                buffer.observe({kStepSeconds, false, late, false, kQueuedSeconds});
            }
            QCOMPARE(buffer.frames(), expected);
        }
    }

    void dropoutsInAPauseDoNotCount() {
        AutoBuffer buffer(128);
        for (int count = 0; count < 20; ++count) {
            pass(buffer, 1, 0, true);
            dropOut(buffer, true);
        }
        QCOMPARE(buffer.frames(), 128);
    }

    void itShrinksOnlyInAPauseAndAfterCalmPlayback() {
        AutoBuffer buffer(512);
        pass(buffer, 600, 0, true);
        pass(buffer, 600, 0.015); // fits 512, and would be close at 256
        pass(buffer, 5, 0, true);
        QCOMPARE(buffer.frames(), 512);

        pass(buffer, 600);
        QCOMPARE(buffer.frames(), 512);
        QCOMPARE(buffer.framesToRemember(), 128);
        pass(buffer, 1, 0, true);
        QCOMPARE(buffer.frames(), 128);
    }

    void newTroubleCancelsAShrinkingThatWaits() {
        AutoBuffer buffer(512);
        pass(buffer, 600);
        pass(buffer, kStepSeconds, 0.015);
        pass(buffer, 1, 0, true);
        QCOMPARE(buffer.frames(), 512);
    }

    void afterAMistakeItWaitsLonger() {
        AutoBuffer buffer(256);
        pass(buffer, 61);
        pass(buffer, 1, 0, true);
        QCOMPARE(buffer.frames(), 128);
        pass(buffer, 1, 0.009);
        pass(buffer, 200);
        QCOMPARE(buffer.framesToRemember(), 512);
    }
};

QTEST_APPLESS_MAIN(AutoBufferTest)
#include "auto_buffer_test.moc"
