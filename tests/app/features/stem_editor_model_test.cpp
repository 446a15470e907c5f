#include "app/features/stems/stem_editor.h"
#include "app/project/typed_time.h"
#include "tests/app/features/bench.h"

using namespace periphon;
using namespace periphon::test;

namespace {

/// A paused recording of 8 s, with one stem at 40 degrees.
struct StemBench : Bench {
    bool isReady() {
        if (!opens(fieldFile("field.wav", 8))) {
            return false;
        }
        editor.add({writeSound("line.wav", encode(noise(kRate), {}, 0).view())}, StemEditor::Role::Stem,
                   {40_deg});
        return comesTrue([&] { return !editor.isBusy(); }) && settles();
    }
    double azimuthAt(double seconds) const { return editor.chosen()->direction.at(seconds).azimuth.value(); }
    double gainAt(double seconds) const { return editor.chosen()->lane(Fader::Gain).at(seconds); }

    StemEditor editor{session.document, session.loader, session.playhead, session.notices, workers};
};

} // namespace

class StemEditorModelTest : public QObject {
    Q_OBJECT

private slots:
    void aControlChangesTheWholeStem() {
        StemBench bench;
        QVERIFY(bench.isReady());
        bench.editor.setStart(5);
        QVERIFY(bench.settles());
        bench.editor.move({90_deg});
        CHECK_NEAR(bench.azimuthAt(6), 90, 1e-9);
        QVERIFY(bench.seeks(1));
        bench.editor.set(Fader::Gain, -12);
        QVERIFY(bench.seeks(3));
        bench.editor.set(Fader::Gain, -6);
        QCOMPARE(bench.gainAt(1), -6);
        QVERIFY(bench.editor.chosen()->keyTimes().empty());
    }

    void onlyWritingOrALaneWithKeysSetsAKey() {
        StemBench bench;
        StemEditor& editor = bench.editor;
        QVERIFY(bench.isReady() && bench.seeks(2));
        editor.setKeying(StemEditor::Keying::Always);
        editor.move({-20_deg});
        CHECK_NEAR(bench.azimuthAt(1), 10, 0.01);
        editor.setKeying(StemEditor::Keying::WhereKeyed);
        QVERIFY(bench.seeks(4));
        editor.move({0_deg});
        editor.set(Fader::Gain, -6);
        CHECK_NEAR(bench.azimuthAt(3), -10, 0.01);
        QVERIFY(editor.chosen()->lane(Fader::Gain).keys.empty());
        editor.setKeying(StemEditor::Keying::Never);
        editor.move({15_deg});
        CHECK_NEAR(bench.azimuthAt(0), 55, 0.01);
        QCOMPARE(editor.chosen()->direction.keys.size(), 3U);
    }

    void theStartTakesItsKeysAlong() {
        StemBench bench;
        StemEditor& editor = bench.editor;
        QVERIFY(bench.isReady());
        editor.edit("keys", [](Stem& stem) {
            stem.direction.keys = {{0, {40_deg}}, {2, {-20_deg}}};
            stem.lane(Fader::Gain).keys = {{1, -20}, {3, 0}};
        });
        for (const double start : {5.0, -1.5, 0.01}) {
            editor.setStart(start);
            QVERIFY(bench.settles());
            CHECK_NEAR(bench.azimuthAt(start + 1.5), -5, 0.01);
            CHECK_NEAR(bench.gainAt(start + 2), -10, 1e-6);
        }
        CHECK_NEAR(bench.azimuthAt(0.01), 40, 0.01);

        // The key at 2.01 s is in the frame at 2 s, so it is the one that changes.
        QVERIFY(bench.seeks(2));
        editor.move({-60_deg});
        CHECK_NEAR(bench.azimuthAt(5), -60, 0.01);
    }

    void aTimeIsTypedAsTimecodeFramesOrSeconds() {
        const auto at = [](const char* text, const Timebase& timebase) {
            const std::optional<TypedTime> time = TypedTime::fromText(text);
            return time ? time->position(timebase).value_or(NAN) : NAN;
        };
        const Timebase fromOne{25, Timecode{1}};
        for (const auto& [text, seconds] : {std::pair{"01:00:05:00", 5.0},
                                            {"01:00:05:10", 5.4},
                                            {"00:59:58:00", -2},
                                            {"00:00:05:00", 5},
                                            {"-00:00:01:05", -1.2},
                                            {"125f", 5},
                                            {"125 frames", 5},
                                            {"5", 5},
                                            {"5,5 s", 5.5},
                                            {"−500ms", -0.5},
                                            {"1:30", 90},
                                            {"1:02:03.5", 3723.5}}) {
            CHECK_NEAR(at(text, fromOne), seconds, 1e-9);
        }
        for (const char* text :
             {"", "s", "five", "1:75", "01:00:05:25", "01:61:00:00", "1:2:3:4:5", "5x", "1e999", "nan"}) {
            QVERIFY2(std::isnan(at(text, fromOne)), text);
        }
        QVERIFY(typedOffset("-00:00:01:05", 25) == Offset{-1200} &&
                typedOffset("2f", 25) == (Offset{2, true}));
        QVERIFY(typedTimecode("3601s", {25}) == (Timecode{1, 0, 1}) &&
                typedTimecode("1000000", {25}) == Timecode{1});
        CHECK_NEAR(at("01:00:05:00", {25}), 3605, 1e-9);
        CHECK_NEAR(at("00:00:05:00", {25, Timecode{23, 59, 50}}), 15, 1e-9);
        // Ten minutes of drop-frame are 17982 frames.
        CHECK_NEAR(at("01:10:00;00", {30'000 / 1001.0, Timecode{1, 0, 0, 0, true}}), 17'982 * 1001 / 30'000.0,
                   1e-9);
        CHECK_NEAR(TypedTime::fromText("01:00:05:00").value().length(25).value(), 3605, 1e-9);
        CHECK_NEAR(TypedTime::fromText("40").value().length(25, TypedTime::Unit::InMilliseconds).value(),
                   0.04, 1e-9);
    }

    void anAmbisonicFileBecomesABedAndJunkNothing() {
        Bench bench;
        Session& session = bench.session;
        StemEditor editor(session.document, session.loader, session.playhead, session.notices, bench.workers);
        QVERIFY(bench.opens(fieldFile("field.wav")));
        editor.add({writeBytes("junk.wav", "junk")}, StemEditor::Role::BedIfAmbisonic, {});
        editor.add({fieldFile("bed.wav")}, StemEditor::Role::BedIfAmbisonic, {});
        QVERIFY(comesTrue([&] { return !editor.isBusy(); }));
        QCOMPARE(session.document.mix().stems.size(), 1U);
        QVERIFY(editor.chosen()->sound.isBed);
        CHECK_CONTAINS(bench.said(), "junk.wav");
    }
};

int main(int argc, char** argv) {
    return runWithNoScreen<StemEditorModelTest>(argc, argv);
}

#include "stem_editor_model_test.moc"
