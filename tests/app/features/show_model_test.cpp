#include "app/features/show/show.h"
#include "tests/app/features/bench.h"

using namespace periphon;
using namespace periphon::test;

class ShowModelTest : public QObject {
    Q_OBJECT

private slots:
    void aBadFileIsSkippedAndTheCardReturnsAtTheEnd() {
        Bench bench;
        Session& session = bench.session;
        QStringList opened;
        connect(&session.loader, &Loader::opened,
                [&] { opened << session.loader.programme().value().title(); });
        const ShowPlan plan{.files = {toPath(fieldFile("one.wav", 0.3)),
                                      toPath(writeBytes("bad.wav", "junk")),
                                      toPath(fieldFile("two.wav", 0.3))},
                            .cardSeconds = std::nullopt};
        Show show(session.loader, session.playhead, session.looping, session.gaze, session.notices, plan,
                  scratch("show.log"));
        QVERIFY(bench.settles() && show.showsCard() && !session.playhead.isPlaying());
        show.start();
        QVERIFY(comesTrue([&] { return opened.size() == 3; }));
        QCOMPARE(opened, QStringList({"one.wav", "two.wav", "one.wav"}));
        QVERIFY(show.showsCard());
        CHECK_CONTAINS(readBytes(scratch("show.log")), "Skipped " + scratch("bad.wav"));
    }
};

int main(int argc, char** argv) {
    return runWithNoScreen<ShowModelTest>(argc, argv);
}

#include "show_model_test.moc"
