#include "app/features/review/reviewing.h"
#include "tests/app/features/bench.h"

using namespace periphon;
using namespace periphon::test;

class ReviewingModelTest : public QObject {
    Q_OBJECT

private slots:
    void aNoteBringsBackItsFrameAndView() {
        Bench bench;
        Session& session = bench.session;
        Reviewing reviewing(session.document, session.loader, session.playhead, session.gaze,
                            session.bookmarking, session.notices, bench.settings);
        QVERIFY(bench.opens(fieldFile("field.wav")));
        for (const int second : {3, 1}) {
            QVERIFY(bench.seeks(second));
            session.gaze.set({{Degrees(10 * second)}});
            reviewing.addNote();
            reviewing.setText(QString::number(second));
        }
        QCOMPARE(reviewing.review().notes.front().text, "1");
        reviewing.chooseNext(true);
        QCOMPARE(reviewing.chosen()->text, "3");
        QCOMPARE(session.gaze.viewpoint().look.azimuth.value(), 30);
        QVERIFY(comesTrue([&] { return session.playhead.frameSeconds() == 3; }));
        reviewing.setAuthor("director");
        QVERIFY(bench.seeks(0));
        reviewing.extendToPlayhead();
        QVERIFY(reviewing.chosen()->author == "director" && reviewing.chosen()->seconds == 0 &&
                reviewing.chosen()->endSeconds > 3);
        session.document.history().undo();
        reviewing.removeNote();
        session.document.history().undo();
        QCOMPARE(reviewing.review().notes.back().text, "3");
    }

    void aNoteHasNoNameUntilTheUserGivesOne() {
        qputenv("USER", "login");
        Bench bench;
        Session& session = bench.session;
        Reviewing reviewing(session.document, session.loader, session.playhead, session.gaze,
                            session.bookmarking, session.notices, bench.settings);
        QVERIFY(bench.opens(fieldFile("field.wav")));
        session.playhead.setPlaying(true);
        reviewing.addNoteWithoutPausing();
        QCOMPARE(reviewing.chosen()->author, "");
        CHECK_CONTAINS(bench.said(), "no name");
        QVERIFY(session.playhead.isPlaying());
        session.notices.withdraw("");
        reviewing.addNoteWithoutPausing();
        QCOMPARE(bench.said(), "");
        reviewing.setAuthor("director");
        QCOMPARE(std::ranges::count(reviewing.review().notes, QString("director"), &Note::author), 2);
    }

    void aLoginNameOnOldNotesCanBeTakenOff() {
        qputenv("USER", "login");
        Bench bench;
        Session& session = bench.session;
        const Reviewing reviewing(session.document, session.loader, session.playhead, session.gaze,
                                  session.bookmarking, session.notices, bench.settings);
        writeBytes("field.periphon", R"({"periphon_project": 2, "media": "field.wav", "notes": [
            {"author": "login"}, {"time": 1, "author": "editor", "replies": [{"author": "login", "text": "Yes"}]}]})");
        QVERIFY(bench.opens(fieldFile("field.wav")));
        const std::vector<Note>& notes = reviewing.review().notes;
        QCOMPARE(notes.at(0).author, "login");
        CHECK_CONTAINS(bench.said(), "your login name");
        Notice(session.notices.all().last()).applyRemedy();
        QCOMPARE(QStringList({notes[0].author, notes[1].author, notes[1].replies.at(0).author}),
                 QStringList({"", "editor", ""}));
    }

    void anInPointAfterTheOutPointTakesItAway() {
        Bench bench;
        Session& session = bench.session;
        Reviewing reviewing(session.document, session.loader, session.playhead, session.gaze,
                            session.bookmarking, session.notices, bench.settings);
        QVERIFY(bench.opens(fieldFile("field.wav")) && bench.seeks(1));
        reviewing.markOut();
        CHECK_NEAR(reviewing.review().stretch.out.value_or(0), 1 + 1 / session.playhead.timebase().frameRate,
                   1e-6);
        QVERIFY(bench.seeks(2));
        reviewing.markIn();
        QVERIFY(reviewing.review().stretch == Stretch{2});
    }
};

int main(int argc, char** argv) {
    return runWithNoScreen<ReviewingModelTest>(argc, argv);
}

#include "reviewing_model_test.moc"
