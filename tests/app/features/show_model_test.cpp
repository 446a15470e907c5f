#include "app/features/show/show.h"
#include "app/features/show/show_file.h"
#include "app/features/show/show_setup.h"
#include "tests/app/features/bench.h"

using namespace periphon;
using namespace periphon::test;

class ShowModelTest : public QObject {
    Q_OBJECT

    static QString sample(const char* name) {
        return QString(PERIPHON_SOURCE_DIR "/tests/app/samples/") + name;
    }
    static bool settles(const ShowSetup& setup) {
        return comesTrue([&] { return !setup.isBusy(); });
    }

private slots:
    void aShowOfVersionOneOpensWholeAndIsWrittenWhole() {
        const ShowPlan first = readShow(toPath(sample("version-1.periphon-show")));
        writeShow(first, toPath(scratch("copy.periphon-show")));
        for (const ShowPlan& plan : {first, readShow(toPath(scratch("copy.periphon-show")))}) {
            QVERIFY(plan.title == "Été, by the sea" && plan.loudestPercent == 80 &&
                    plan.followsHead == true && plan.hasAudience);
            QCOMPARE(toText(plan.cardImage), sample("art/logo.png"));
            QVERIFY(plan.files == std::vector({toPath(sample("two.mp4")),
                                               toPath(sample("../one.periphon")).lexically_normal()}));
        }
    }

    void theShowOfTheSettingsBecomesTheFirstAndChangesComeBack() {
        Bench bench;
        QDir().mkpath(scratch("foyer"));
        const std::vector films{toPath(writeBytes("foyer/b.mp4", "b")),
                                toPath(writeBytes("foyer/a.mp4", "a"))};
        Settings settings(writeBytes("show.ini", readBytes(sample("settings-version-1-show.ini"))
                                                     .replace("/films/foyer", scratch("foyer").toUtf8())));
        for (const bool isFirst : {true, false}) {
            ShowSetup setup(bench.session.document, settings, bench.session.notices);
            setup.resume();
            QVERIFY(settles(setup));
            if (isFirst) {
                setup.move(1, 0);
                setup.saveAs(scratch("named.periphon-show"));
                setup.change([](ShowPlan& plan) { plan.loudestPercent = 60; });
                QVERIFY(settles(setup));
            }
            QVERIFY(setup.plan().files == films && setup.plan().title == "Sea, and sky" &&
                    setup.plan().loudestPercent == 60);
            QCOMPARE(setup.file(), scratch("named.periphon-show"));
        }
    }

    void aShowThatCannotBeReadIsNamedAndNeverWrittenOver() {
        Bench bench;
        ShowSetup setup(bench.session.document, bench.settings, bench.session.notices);
        for (const char* text : {R"({"periphon_show": 1, "playlist": [)", R"({"periphon_show": 2})"}) {
            QVERIFY(setup.takeFile(writeBytes("odd.periphon-show", text)) && settles(setup));
            CHECK_CONTAINS(bench.said(), "odd.periphon-show");
            setup.change([](ShowPlan& plan) { plan.title += "x"; });
            QVERIFY(settles(setup));
            QCOMPARE(readBytes(scratch("odd.periphon-show")), text);
        }
    }

    void aShowPlaysTheMixInUseAndNotTheOneLastHeard() {
        Bench bench;
        Session& session = bench.session;
        QVERIFY(bench.opens(fieldFile("film.wav")));
        session.document.edit("add",
                              [](Project& project) { project.renders = {{toPath(fieldFile("other.wav"))}}; });
        QVERIFY(bench.settles());
        session.loader.hearMix(1);
        session.bookmarking.keep();
        QVERIFY(comesTrue([&] {
            return bench.settings.workFolder()
                       .bookmarkOf(toPath(scratch("film.wav")))
                       .value_or(Bookmark())
                       .heardMix == 1;
        }));
        for (const int expected : {0, 1}) {
            const Show show(session.loader, session.playhead, session.looping, session.gaze, session.notices,
                            {{toPath(scratch("film.wav"))}}, scratch("show.log"));
            QVERIFY(bench.settles());
            QCOMPARE(session.loader.heard().value().index(), expected);
            session.loader.hearMix(1);
            session.loader.useHeardMix();
            QVERIFY(bench.settles());
        }
    }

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
