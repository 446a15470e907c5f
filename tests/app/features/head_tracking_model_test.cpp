#include "app/features/tracking/tracking.h"
#include "tests/app/features/bench.h"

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
        QVERIFY(tracking.turnsTheSound() && bench.settings.trackerChoice().turnsSpeakers);
    }

    void aPortThatIsNotThereIsSaidAndNotRemembered() {
        Bench bench;
        Tracking tracking(bench.player, bench.workers.tracker(), bench.settings, bench.session.notices);
        tracking.startWith({{TrackerSpec{TrackerSpec::Kind::Serial, scratch("no-port")}}});
        QVERIFY(comesTrue([&] { return bench.said().contains("no-port"); }));
        QVERIFY(!tracking.isTracking() && bench.settings.trackerChoice().setup.spec == TrackerSpec());
    }
};

int main(int argc, char** argv) {
    return runWithNoScreen<HeadTrackingModelTest>(argc, argv);
}

#include "head_tracking_model_test.moc"
