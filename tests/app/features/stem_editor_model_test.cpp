#include "app/features/stems/stem_editor.h"
#include "tests/app/features/bench.h"

using namespace periphon;
using namespace periphon::test;

class StemEditorModelTest : public QObject {
    Q_OBJECT

private slots:
    void aMoveWhilePausedSetsAKeyOrShiftsThePath() {
        Bench bench;
        Session& session = bench.session;
        StemEditor editor(session.document, session.loader, session.playhead, session.notices, bench.workers);
        QVERIFY(bench.opens(fieldFile("field.wav")));
        editor.add({writeSound("line.wav", encode(noise(kRate), {}, 0).view())}, StemEditor::Role::Stem,
                   {40_deg});
        QVERIFY(comesTrue([&] { return !editor.isBusy(); }) && bench.settles() && bench.seeks(2));
        editor.move({-20_deg});
        CHECK_NEAR(editor.chosen()->direction.at(1).azimuth.value(), 10, 0.01);
        editor.setKeying(StemEditor::Keying::Never);
        editor.move({-5_deg});
        CHECK_NEAR(editor.chosen()->direction.at(0).azimuth.value(), 55, 0.01);
        QCOMPARE(editor.chosen()->direction.keys.size(), 2U);
    }

    void anAmbisonicFileBecomesABedAndJunkNothing() {
        Bench bench;
        Session& session = bench.session;
        StemEditor editor(session.document, session.loader, session.playhead, session.notices, bench.workers);
        QVERIFY(bench.opens(fieldFile("field.wav")));
        editor.add({writeBytes("junk.wav", "junk")}, StemEditor::Role::ByItsSound, {});
        editor.add({fieldFile("bed.wav")}, StemEditor::Role::ByItsSound, {});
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
