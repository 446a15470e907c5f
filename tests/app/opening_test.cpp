// What opening and editing decide, as two tables.
#include "app/session/plans.h"

#include <QTest>

using namespace periphon;

namespace {

QString describePlan(const OpeningPlan& plan) {
    const auto name = [](auto step, const QStringList& names) { return names.at(static_cast<int>(step)); };
    return QString("%1 document, %2 picture %3 %4, %5 view, deck %6, %7")
        .arg(name(plan.document, {"start", "edit", "keep"}), name(plan.picture, {"create", "reload", "keep"}),
             QString(plan.seeksPicture ? "to" : "at"), QString::number(plan.pictureSeconds),
             name(plan.view, {"initial", "bookmark", "keep"}),
             plan.deckSeconds ? "to " + QString::number(plan.deckSeconds.value()) : QString("stays"),
             QString(!plan.playing          ? "go on"
                     : plan.playing.value() ? "play"
                                            : "pause"));
}

QString describePlan(const EditPlan& plan) {
    QStringList steps;
    for (const auto& [isTaken, name] : {std::pair{plan.reloads, "reload"},
                                        {plan.updatesProgramme, "update"},
                                        {plan.remapsPicture, "remap"},
                                        {plan.changesMix, "mix"},
                                        {plan.hearsFirstMix, "first"},
                                        {plan.changesStretch, "stretch"}}) {
        if (isTaken) {
            steps << name;
        }
    }
    return steps.join(' ');
}

void addRow(const char* name, const auto& plan, const QString& expected) {
    QTest::newRow(name) << describePlan(plan) << expected;
}

void addColumns() {
    QTest::addColumn<QString>("planned");
    QTest::addColumn<QString>("expected");
}

void compareRow() {
    QFETCH(QString, planned);
    QFETCH(QString, expected);
    QCOMPARE(planned, expected);
}

} // namespace

class OpeningTest : public QObject {
    Q_OBJECT

private slots:
    void openingKeepsWhatItCan_data() {
        addColumns();
        const MediaFacts film{"a.mp4", {}, {1}, true, false, 60};
        const MediaFacts otherFilm{"b.mp4", {}, {2}, true, false, 60};
        const MediaFacts withSound{"a.mp4", "mix.wav", {1}, true, false, 60};
        const MediaFacts rewritten{"a.mp4", {}, {3}, true, false, 60};
        const MediaFacts shortened{"a.mp4", {}, {3}, true, false, 8};
        const MediaFacts missing{"a.mp4", {}, {}, false, false, 60};
        const MediaFacts photo{"a.jpg", {}, {4}, true, true, 0};
        const MediaFacts photoWithSound{"a.jpg", "mix.wav", {4}, true, true, 30};
        const MediaFacts sound{"a.wav", {}, {5}, false, false, 60};
        const MediaFacts rewrittenSound{"a.wav", {}, {6}, false, false, 60};
        const OldState atTen{film, {10}};
        const Start edit{.inPlace = true, .isEdit = true};

        addRow("the first film", planOpening({}, {film}, {}),
               "start document, create picture at 0, initial view, deck stays, play");
        addRow("a bookmarked film, paused",
               planOpening(atTen, {otherFilm, 5, false, true}, {.playing = false}),
               "start document, create picture at 5, bookmark view, deck stays, pause");
        addRow("a view was given", planOpening(atTen, {otherFilm, 5, false, true}, {.keepsView = true}),
               "start document, create picture at 5, keep view, deck stays, play");
        addRow("a start after the end", planOpening({}, {film, 99}, {}),
               "start document, create picture at 60, initial view, deck to 60, play");
        addRow("the same film again", planOpening(atTen, {film}, {}),
               "start document, create picture at 0, initial view, deck stays, play");
        addRow("a sound is dropped on the film", planOpening(atTen, {withSound, 0, true}, {}),
               "edit document, keep picture at 10, keep view, deck to 10, go on");
        addRow("another project of the film", planOpening(atTen, {withSound}, {}),
               "start document, create picture at 0, initial view, deck stays, play");
        addRow("a show never continues", planOpening(atTen, {withSound, 0, true}, {.isAfresh = true}),
               "start document, create picture at 0, initial view, deck stays, play");
        addRow("back to the film's sound", planOpening({withSound, {10}}, {film, 0, true}, {.inPlace = true}),
               "edit document, keep picture at 10, keep view, deck to 10, go on");
        addRow("in place, but another film", planOpening(atTen, {otherFilm, 0, true}, {.inPlace = true}),
               "start document, create picture at 0, initial view, deck stays, play");
        addRow("an edit", planOpening(atTen, {film, 0, true}, edit),
               "keep document, keep picture at 10, keep view, deck to 10, go on");
        addRow("an edit in the second loop", planOpening({film, {10, 1}}, {film, 0, true}, edit),
               "keep document, keep picture to 10, keep view, deck to 10, go on");
        addRow("the film is rewritten", planOpening(atTen, {rewritten, 0, true}, edit),
               "keep document, reload picture at 10, keep view, deck to 10, go on");
        addRow("the film is shortened", planOpening(atTen, {shortened, 0, true}, edit),
               "keep document, reload picture to 8, keep view, deck to 8, go on");
        addRow("a sound alone is rewritten", planOpening({sound, {10}}, {rewrittenSound, 0, true}, edit),
               "keep document, keep picture at 10, keep view, deck to 10, go on");
        addRow("a missing film returns", planOpening({missing, {10}}, {film, 0, true}, edit),
               "keep document, create picture at 10, keep view, deck to 10, go on");
        addRow("a sound is dropped on a photo", planOpening({photo, {2}}, {photoWithSound, 0, true}, {}),
               "edit document, keep picture at 2, keep view, deck stays, play");
        addRow("redo gives a photo its sound", planOpening({photo, {2}}, {photoWithSound, 0, true}, edit),
               "keep document, keep picture at 2, keep view, deck to 2, go on");
    }
    void openingKeepsWhatItCan() { compareRow(); }

    void anEditReloadsOnlyIfItMust_data() {
        addColumns();
        const Project open{{"a.mp4"}};
        Project limited = open;
        limited.mix.limiter.isOn = true;
        Project turned = open;
        turned.mix.turn.pose.yaw = Degrees(30);
        Project reprojected = open;
        reprojected.request.picture.projection = Projection::Mesh;
        Project marked = open;
        marked.review.stretch.in = 1;
        const Project withSound{{"a.mp4", "mix.wav"}};
        Project withSoundMarked = withSound;
        withSoundMarked.review.stretch.in = 1;

        addRow("the limiter", planEdit(open, limited, {open}), "update mix");
        addRow("the limiter, hearing mix 2", planEdit(open, limited, {.playing = open, .heardMix = 1}),
               "update mix");
        addRow("a rotation, hearing mix 2", planEdit(open, turned, {.playing = open, .heardMix = 1}),
               "update mix first");
        addRow("the projection", planEdit(open, reprojected, {.playing = open, .hasPicture = true}),
               "update remap");
        addRow("the projection, with no picture", planEdit(open, reprojected, {open}), "update");
        addRow("an in point", planEdit(open, marked, {open}), "update stretch");
        addRow("another sound", planEdit(open, withSound, {open}), "reload");
        addRow("another sound, while opening", planEdit(open, withSound, {open, nullptr, true}), "");
        addRow("an in point, while a sound loads", planEdit(withSound, withSoundMarked, {open, &withSound}),
               "stretch");
        addRow("undo, while a sound loads", planEdit(withSound, open, {open, &withSound}), "reload update");
    }
    void anEditReloadsOnlyIfItMust() { compareRow(); }
};

QTEST_GUILESS_MAIN(OpeningTest)
#include "opening_test.moc"
