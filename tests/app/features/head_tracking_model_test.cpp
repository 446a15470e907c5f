#include "app/features/tracking/tracking.h"
#include "tests/app/features/bench.h"
#include "tests/desk/daemon.h"
#include "tests/desk/ports.h"
#include "tests/support/checks.h"
#include "tests/support/tracker_packets.h"

using namespace periphon;
using namespace periphon::test;

class HeadTrackingModelTest : public QObject {
    Q_OBJECT

private slots:
    void onSpeakersTheHeadTurnsTheSoundOnlyIfAsked() {
        Bench bench;
        Tracking tracking(bench.player, bench.workers.tracker(), bench.settings, bench.session.notices);
        QVERIFY(tracking.turnsTheSound());
        tracking.setOnSpeakers(true);
        QVERIFY(!tracking.turnsTheSound());
        tracking.change([](TrackerChoice& choice) { choice.turnsSpeakers = true; });
        QVERIFY(tracking.turnsTheSound() && storedTrackerChoice(bench.settings).turnsSpeakers);
    }

    void aPortThatIsNotThereIsSaidAndNotRemembered() {
        Bench bench;
        Tracking tracking(bench.player, bench.workers.tracker(), bench.settings, bench.session.notices);
        tracking.startWith({{TrackerSpec{TrackerSpec::Kind::Serial, scratch("no-port")}}});
        QVERIFY(comesTrue([&] { return bench.said().contains("no-port"); }));
        QVERIFY(!tracking.isTracking() && storedTrackerChoice(bench.settings).setup.spec == TrackerSpec());
    }

    void theFirstPoseComesWithTheNewsThatTrackingBegan() {
        Bench bench;
        Tracking tracking(bench.player, bench.workers.tracker(), bench.settings, bench.session.notices);
        std::optional<Orientation> first;
        connect(&tracking, &Tracking::changed, &tracking, [&] {
            if (!first && tracking.isTracking()) {
                first = tracking.head();
            }
        });
        const quint16 port = freePort();
        tracking.startWith({{TrackerSpec{TrackerSpec::Kind::Osc, QString::number(port)}}});
        QVERIFY(comesTrue([&] { return tracking.status().state == TrackerStatus::State::Waiting; }));
        sendTo(port, {oscMessage("/ypr", {70, 0, 0})});
        // No timers run here, so no poll of the pose can come first.
        QVERIFY(eventually([&] { return QCoreApplication::sendPostedEvents(), first.has_value(); }));
        CHECK_NEAR(std::abs(first.value_or(Orientation()).angles().yaw.value()), 70, 0.1);
    }
};

int main(int argc, char** argv) {
    return runWithNoScreen<HeadTrackingModelTest>(argc, argv);
}

#include "head_tracking_model_test.moc"
