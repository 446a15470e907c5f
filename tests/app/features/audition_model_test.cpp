#include "app/features/audition/comparing.h"
#include "tests/app/features/bench.h"

using namespace periphon;
using namespace periphon::test;

class AuditionModelTest : public QObject {
    Q_OBJECT

private slots:
    void matchingLowersTheLouderRenderByTheirDifference() {
        Bench bench;
        Session& session = bench.session;
        Comparing comparing(session.document, session.loader, session.notices, bench.player);
        QVERIFY(bench.opens(fieldFile("loud.wav")));
        comparing.add({fieldFile("quiet.wav", 6, 0.5)});
        QVERIFY(bench.settles() &&
                comesTrue([&] { return comparing.loudnessOf(0) && comparing.loudnessOf(1); }));
        QCOMPARE(comparing.trimDecibelsOf(0), 0);
        comparing.setMatchesLoudness(true);
        CHECK_NEAR(comparing.trimDecibelsOf(0), -6.02, 0.1);
        QCOMPARE(comparing.trimDecibelsOf(1), 0);

        comparing.remove(0); // the film's own sound stays
        QCOMPARE(session.document.project().renders.size(), 1U);
        comparing.remove(1);
        QVERIFY(bench.settles() && session.loader.programme().value().renders().empty());
    }

    void tooManyRendersAreRefusedWhole() {
        Bench bench;
        Session& session = bench.session;
        Comparing comparing(session.document, session.loader, session.notices, bench.player);
        QVERIFY(bench.opens(fieldFile("loud.wav")));
        comparing.add(QStringList(Project::kMostRenders, scratch("loud.wav")));
        QVERIFY(session.document.project().renders.empty());
        CHECK_CONTAINS(bench.said(), "Up to 9");
    }
};

int main(int argc, char** argv) {
    return runWithNoScreen<AuditionModelTest>(argc, argv);
}

#include "audition_model_test.moc"
