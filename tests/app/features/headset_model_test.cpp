#include "app/features/headset/headset_feature.h"
#include "app/features/review/reviewing.h"
#include "app/features/show/wear_detector.h"
#include "tests/app/features/bench.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

using namespace periphon;
using namespace periphon::test;

class HeadsetModelTest : public QObject {
    Q_OBJECT

    static HeadsetViewing viewingOf(Session& session) {
        return {session.document, session.loader, session.playhead, session.gaze, session.notices};
    }

private slots:
    void withNoRuntimeItSaysWhatIsMissingAndPlaysOn() {
        qputenv("XR_RUNTIME_JSON", scratch("none.json").toUtf8());
        Bench bench;
        HeadsetViewing viewing = viewingOf(bench.session);
        QVERIFY(bench.opens(fieldFile("field.wav")));
        viewing.setWanted(true);
        QVERIFY(comesTrue([&] { return bench.said().contains("needs an OpenXR runtime"); }));
        QVERIFY(!viewing.providesHeadPose() && Headset::survey().isOk && bench.seeks(1));
        Notice(bench.session.notices.all().last()).applyRemedy();
        QVERIFY(!viewing.isWanted() && !bench.said().contains("OpenXR"));
    }

    // The loader hangs on reading a pipe, as it does on a runtime that waits for its headset.
    void aRuntimeThatDoesNotAnswerIsNamedAndPlaybackGoesOn() {
        const QByteArray pipe = scratch("silent.json").toUtf8();
        QCOMPARE(mkfifo(pipe, 0600), 0);
        qputenv("XR_RUNTIME_JSON", pipe);
        Bench bench;
        HeadsetViewing viewing = viewingOf(bench.session);
        const auto letTheLoaderGo = qScopeGuard([&] {
            const int writer = open(pipe, O_RDWR);
            unlink(pipe);
            close(writer);
        });
        QVERIFY(bench.opens(fieldFile("field.wav")));
        viewing.setWanted(true);
        QVERIFY(comesTrue([&] { return bench.said().contains("does not answer"); }));
        QVERIFY(bench.seeks(1));
        viewing.setWanted(false);
        QVERIFY(!bench.said().contains("does not answer"));
    }

    void aNoteIsDroppedWhereTheWearerLooksWhileTheFilmPlays() {
        Bench bench;
        Session& session = bench.session;
        HeadsetViewing viewing = viewingOf(session);
        Reviewing reviewing(session.document, session.loader, session.playhead, session.gaze,
                            session.bookmarking, session.notices, session.settings);
        connect(&viewing, &HeadsetViewing::noteWanted, &reviewing, &Reviewing::addNoteWithoutPausing);
        QVERIFY(bench.opens(fieldFile("long.wav", 30)));
        viewing.press(HeadsetButton::Forward);
        QVERIFY(comesTrue([&] { return std::abs(session.playhead.shownSeconds() - 5) < 0.001; }));
        session.gaze.setHead({.pose = Orientation::fromAngles(50_deg, 20_deg), .isInHeadset = true});
        viewing.press(HeadsetButton::PlayOrPause);
        viewing.press(HeadsetButton::Note);
        QVERIFY(session.playhead.isPlaying());
        CHECK_BELOW(angleBetween(reviewing.review().notes.at(0).view.look, {50_deg, 20_deg}).value(), 0.01);

        viewing.setInShow(true);
        viewing.press(HeadsetButton::PlayOrPause);
        viewing.press(HeadsetButton::Note);
        QVERIFY(session.playhead.isPlaying() && reviewing.review().notes.size() == 1);
    }

    void theWearersHorizonStaysLevel() {
        Gaze gaze;
        gaze.set({{30_deg, 40_deg}, 10_deg});
        gaze.setHead({.turnsPicture = true, .isInHeadset = true});
        QVERIFY(gaze.viewpoint() == Viewpoint{{30_deg}});
        gaze.show({{60_deg, -20_deg}});
        QVERIFY(gaze.viewpoint() == Viewpoint{{60_deg}});
    }

    void theRuntimesWordOnPresenceGoesBeforeStillness() {
        using enum WearDetector::State;
        WearDetector wear(2);
        QCOMPARE(wear.add({}, 0, false), Lying);
        QCOMPARE(wear.add(Orientation::fromAngles(90_deg), 1, false), Lying);
        QCOMPARE(wear.add({}, 2, true), PickedUp);
        QCOMPARE(wear.add({}, 3, true), Worn);
        QCOMPARE(wear.add({}, 30, true), Worn);
        QCOMPARE(wear.add({}, 31, false), Lying);
    }

    void theHeadsetsOwnSoundDeviceIsOffered() {
        OutputStatus output{.device = "default", .devices = {{"default"}, {"HDA Intel: Indexed Audio"}}};
        QVERIFY(!headsetSoundDevice(output));
        output.devices.push_back({"Valve VR Radio & HMD Mic: USB Audio (hw:2,0)"});
        QVERIFY(headsetSoundDevice(output) == output.devices.back().name);
        output.device = output.devices.back().name;
        QVERIFY(!headsetSoundDevice(output));
    }
};

int main(int argc, char** argv) {
    return runWithNoScreen<HeadsetModelTest>(argc, argv);
}

#include "headset_model_test.moc"
