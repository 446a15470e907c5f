#include "app/features/show/show.h"
#include "app/features/show/show_file.h"
#include "app/features/show/show_setup.h"
#include "tests/app/features/bench.h"

#include <random>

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
                QVERIFY(setup.plan().loudestPercent == 80 && setup.plan().hasAudience);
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

    void twoWindowsOnOneShowAreMerged() {
        Bench bench;
        const auto films = [](const QString& names) {
            std::vector<std::filesystem::path> files;
            for (const QChar name : names) {
                files.push_back(toPath(scratch(name + QString(".mp4"))));
            }
            return files;
        };
        const QString file = scratch("both.periphon-show");
        writeShow({films("abca")}, toPath(file));
        ShowSetup one(bench.session.document, bench.settings, bench.session.notices);
        ShowSetup other(bench.session.document, bench.settings, bench.session.notices);
        QVERIFY(one.takeFile(file) && other.takeFile(file) && settles(one) && settles(other));
        other.change([&](ShowPlan& plan) {
            plan.loudestPercent = 40;
            plan.files = films("aca");
        });
        one.change([&](ShowPlan& plan) {
            plan.hasAudience = true;
            plan.files = films("cabad");
        });
        QVERIFY(settles(one) && settles(other));
        const auto holdsBoth = [&](const ShowPlan& plan) {
            return plan.loudestPercent == 40 && plan.hasAudience && plan.files == films("caad");
        };
        QVERIFY(holdsBoth(readShow(toPath(file))));
        QVERIFY(comesTrue([&] { return holdsBoth(one.plan()) && holdsBoth(other.plan()); }));
    }

    void aTrackerThatDiesLeavesTheViewInFrontAndIsMissed() {
        Bench bench;
        Session& session = bench.session;
        const Orientation lying = Orientation::fromAngles(10_deg, 70_deg);
        session.gaze.setHead({.pose = lying, .isTracked = true, .turnsPicture = true});
        Show show(session.loader, session.playhead, session.looping, session.gaze, session.notices,
                  {.files = {toPath(fieldFile("film.wav"))}, .cardSeconds = std::nullopt},
                  scratch("show.log"));
        int changes = 0;
        connect(&show, &Show::changed, &show, [&] { ++changes; });
        QVERIFY(comesTrue([&] { return changes == 2; })); // the film is open, and the tracker has been seen
        session.gaze.setHead({.pose = lying, .isTracked = false, .turnsPicture = true});
        QVERIFY(comesTrue([&] { return show.hint().contains("tracker is missing"); }));
        QVERIFY(session.gaze.shown().look == Direction() &&
                session.gaze.viewOfListener().look == Direction());
        session.gaze.setHead({.pose = lying, .isTracked = true, .turnsPicture = true});
        QVERIFY(comesTrue([&] { return !show.hint().contains("missing"); }));
    }

    // The sway is half a degree from side to side. The tracker has white noise, and drifts.
    void aSwayingVisitorIsToldFromHeadphonesAtRest() {
        using enum WearDetector::State;
        std::mt19937 random(27);
        for (const double noise : {0.0, 0.01, 0.05}) {
            for (const double period : {1.5, 4.0, 10.0}) {
                for (const auto& [wornPitch, restingPitch] : {std::pair{0, 0}, {0, -70}, {55, 0}}) {
                    WearDetector detector(8);
                    double now = 0;
                    const auto statesOver = [&](double seconds, double yaw, double pitch, double sway) {
                        std::vector states{detector.state()};
                        const auto jitter = [&] { return noise * std::normal_distribution()(random); };
                        for (int step = 0; step < 25 * seconds; ++step) {
                            now += 0.04;
                            const Degrees heading(yaw + 0.02 * now +
                                                  sway / 2 * std::sin(2 * M_PI * now / period) + jitter());
                            if (detector.add(Orientation::fromAngles(heading, Degrees(pitch + jitter())),
                                             now) != states.back()) {
                                states.push_back(detector.state());
                            }
                        }
                        return states;
                    };
                    const QByteArray what = QString("noise %1, period %2, pitch %3 then %4")
                                                .arg(noise)
                                                .arg(period)
                                                .arg(wornPitch)
                                                .arg(restingPitch)
                                                .toUtf8();
                    QVERIFY2(statesOver(20, 0, restingPitch, 0) == std::vector{Lying}, what);
                    QVERIFY2(statesOver(120, 90, wornPitch, 0.5) == (std::vector{Lying, PickedUp, Worn}),
                             what);
                    QVERIFY2(statesOver(12, 0, restingPitch, 0) == (std::vector{Worn, Lying}), what);
                    detector = WearDetector(8); // a tracker that comes while the film plays has never lain
                    detector.restart(Worn);
                    QVERIFY2(statesOver(60, 90, wornPitch, 0.5) == std::vector{Worn}, what);
                    QVERIFY2(statesOver(12, 0, restingPitch, 0) == (std::vector{Worn, Lying}), what);
                }
            }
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
