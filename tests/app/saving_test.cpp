// How changes are stored, and merged with those of others.
#include "tests/app/seat.h"
#include "tests/support/checks.h"

#include <random>
#include <set>

#include <unistd.h>

using namespace periphon;
using namespace periphon::test;

namespace {

/// A new member of a stored type does not compile in `everyFieldIsStoredAndMerged` until it is named there,
/// and then fails here until the sample sets it.
template <typename... Fields>
bool allDiffer(const std::tuple<Fields...>& set, const std::tuple<Fields...>& usual) {
    return [&]<std::size_t... Index>(std::index_sequence<Index...>) {
        return ((std::get<Index>(set) != std::get<Index>(usual)) && ...);
    }
    (std::index_sequence_for<Fields...>());
}

#define SETS_EVERY_FIELD(value, ...)                                                                         \
    do {                                                                                                     \
        const auto fieldsOf = [](const auto& whole) {                                                        \
            const auto& [__VA_ARGS__] = whole;                                                               \
            return std::tuple(__VA_ARGS__);                                                                  \
        };                                                                                                   \
        QVERIFY(allDiffer(fieldsOf(value), fieldsOf(std::decay_t<decltype(value)>())));                      \
    } while (false)

} // namespace

class SavingTest : public QObject {
    Q_OBJECT

private slots:
    void everyFieldIsStoredAndMerged() {
        Project full = readProject(toPath(QString(kStoredSamples) + "version-1.periphon"));
        const Project second = readProject(toPath(QString(kStoredSamples) + "version-2.periphon"));
        full.review.notes = second.review.notes;
        full.request.sound.interpretation = second.request.sound.interpretation;
        full.request.sound.channelOrder = second.request.sound.channelOrder;
        full.request.picture.projection = second.request.picture.projection;
        full.request.picture.fisheyeField = second.request.picture.fisheyeField;
        const Project third = readProject(toPath(QString(kStoredSamples) + "version-3.periphon"));
        full.request.sound.yieldsToTag = third.request.sound.yieldsToTag;
        full.request.sound.ignoresSignal = third.renders.at(1).choice.ignoresSignal;
        full.request.picture.ignoresExif = third.request.picture.ignoresExif;
        full.request.picture.pose = PoseUse::Off;
        full.request.picture.matrix = ColourMatrix::Bt601;
        full.mix.room.choice.yieldsToTag = full.mix.room.choice.ignoresSignal = true;
        full.renders = third.renders;
        full.notesTiming = third.notesTiming;
        const Project fourth = readProject(toPath(QString(kStoredSamples) + "version-4.periphon"));
        full.mix.overhang = fourth.mix.overhang;
        full.deliveries = fourth.deliveries;
        full.isDemo = true;
        full.mix.room.choice.name = "hall";
        full.mix.stems[0].sound.isBed = true;
        full.mix.stems[0].sound.choice = full.request.sound;
        // The two that are left out say how it was opened, and are no part of the work.
        const auto& [request, isDemo, recalls, mix, origin, renders, review, ignoresStamps, notesTiming,
                     deliveries] = full;
        QVERIFY(ignoresStamps);
        SETS_EVERY_FIELD(notesTiming.value(), a, b);
        SETS_EVERY_FIELD(request, a, b, c, d, e, f);
        SETS_EVERY_FIELD(request.sound, a, b, c, d, e);
        SETS_EVERY_FIELD(request.picture, a, b, c, d, e, f, g);
        SETS_EVERY_FIELD(deliveries, a, b);
        SETS_EVERY_FIELD(deliveries.changed[0], a, b, c, d, e, f, g, h, i, j, k);
        SETS_EVERY_FIELD(mix, a, b, c, d, e, f, g);
        SETS_EVERY_FIELD(mix.turn, a, b);
        SETS_EVERY_FIELD(mix.limiter, a, b, c, d, e, f);
        SETS_EVERY_FIELD(mix.stems[0], a, b, c, d, e, f, g);
        SETS_EVERY_FIELD(mix.stems[0].sound, a, b, c, d, e, f);
        SETS_EVERY_FIELD(mix.room, a, b, c, d);
        SETS_EVERY_FIELD(mix.room.choice, a, b, c, d, e);
        SETS_EVERY_FIELD(renders[0], a, b, c, d, e);
        SETS_EVERY_FIELD(review, a, b, c);
        SETS_EVERY_FIELD(review.notes[0], a, b, c, d, e, f, g, h, i);
        SETS_EVERY_FIELD(review.notes[0].replies[0], a, b, c);
        SETS_EVERY_FIELD(review.stretch, a, b);

        writeProject(full, toPath(scratch("full.periphon")));
        Project merged;
        applyChanges(merged, {}, full);
        for (const Project& copy : {projectAt("full.periphon"), merged}) {
            QVERIFY(copy.request == full.request && copy.isDemo && copy.mix == full.mix &&
                    copy.renders == full.renders && copy.review == full.review && copy.ignoresStamps &&
                    copy.notesTiming == full.notesTiming && copy.deliveries == full.deliveries);
        }
    }

    void twoDocumentsLoseNothingAmongSavesKillsAndALooseDrive() {
        int clashes = 0;
        int fallbacks = 0;
        for (unsigned seed = 1; seed <= 30; ++seed) {
            std::mt19937 random(seed);
            const QString drive = QString("random%1").arg(seed);
            const QString film = filmIn(drive);
            std::array seats{Seat(film, drive + "-ann"),
                             Seat(film, drive + (seed % 2 == 0 ? "-ann" : "-bo"))};
            const auto unplugOrReturn = [&] {
                QDir top(scratch(""));
                return top.rename(drive, drive + "-away") || top.rename(drive + "-away", drive);
            };
            std::set<QString> owed;    // has been saved
            std::set<QString> givenUp; // by someone who had it before them
            for (int step = 1; step <= 70; ++step) {
                Seat& seat = seats.at(random() % 2);
                const auto held = [&] {
                    return textsOf(seat.document.project()) + settingsOf(seat.document.project());
                };
                const QStringList before = held();
                const QString text = QString("note %1").arg(step);
                const std::size_t count = seat.document.project().review.notes.size();
                const auto which = static_cast<std::ptrdiff_t>(random() % std::max<std::size_t>(count, 1));
                const auto action = random() % 14;
                if (action < 2 || (action < 5 && count == 0)) {
                    seat.addNote(text, static_cast<double>(random() % 3));
                } else if (action < 4) {
                    seat.document.edit(text,
                                       [&](Project& source) { source.review.notes[which].text = text; });
                } else if (action == 4) {
                    seat.document.edit(text, [&](Project& source) {
                        source.review.notes.erase(source.review.notes.begin() + which);
                    });
                } else if (action == 5) {
                    seat.setRelease(20 + step);
                } else if (action == 6) {
                    seat.document.edit(text, [&](Project& source) { source.review.stretch.in = step; });
                } else if (action == 7) {
                    seat.document.history().undo();
                } else if (action == 8) {
                    seat.open();
                } else if (action == 9) {
                    seat.exchange(Intent::Look);
                } else if (action == 10) {
                    QVERIFY(random() % 2 == 0 || unplugOrReturn());
                } else {
                    const ProjectStore::Outcome outcome = seat.exchange(Intent::Write, random() % 3 != 0);
                    QVERIFY2(outcome.trouble.isEmpty() || !outcome.fallback.empty(),
                             qPrintable(outcome.trouble));
                    owed.insert(before.begin(), before.end());
                    clashes += outcome.clash ? 1 : 0;
                    fallbacks += outcome.fallback.empty() ? 0 : 1;
                }
                if (action <= 7) {
                    std::ranges::copy_if(
                        before, std::inserter(givenUp, givenUp.end()),
                        [after = held()](const QString& item) { return !after.contains(item); });
                }
            }
            QVERIFY(QFileInfo::exists(film) || unplugOrReturn());
            QStringList found;
            for (Seat& seat : seats) {
                seat.open();
                QCOMPARE(seat.exchange().trouble, "");
                for (const WorkFolder::Copy& copy : seat.folder.copies()) {
                    found += settingsOf(readProject(toPath(copy.file)));
                }
            }
            const Project project = projectAt(drive + "/film.periphon");
            found += textsOf(project) + settingsOf(project);
            for (const QString& item : owed) {
                QVERIFY2(found.contains(item) || givenUp.contains(item),
                         qPrintable(QString("\"%1\" is lost with seed %2").arg(item).arg(seed)));
            }
            seats[0].exchange();
            QCOMPARE(textsOf(seats[0].document.project()), textsOf(project));
        }
        CHECK_ABOVE(clashes, 10);
        CHECK_ABOVE(fallbacks, 50);
    }

    void aDeletionHoldsUnlessTheNoteWasEditedMeanwhile() {
        Seat ann(filmIn("deleting"), "ann");
        ann.addNote("edited", 1);
        ann.addNote("plain", 2);
        ann.exchange();
        Seat bo(toText(ann.film), "bo");
        ann.document.edit("clear", [](Project& source) { source.review.notes.clear(); });
        bo.document.edit("type", [](Project& source) { source.review.notes[0].text += "!"; });
        for (Seat* seat : {&ann, &bo, &ann}) {
            seat->exchange();
        }
        QCOMPARE(textsOf(ann.document.project()), QStringList{"edited!"});
        QCOMPARE(textsOf(bo.document.project()), QStringList{"edited!"});
    }

    void aTickAndTwoRepliesToOneNoteAllHold() {
        Seat one(filmIn("answers"), "one");
        one.addNote("door");
        one.exchange();
        Seat other(scratch("answers/film.mp4"), "other");
        one.document.edit("answer", [](Project& project) {
            project.review.notes[0].replies = {{"a", "one", "yes"}};
        });
        other.document.edit("answer", [](Project& project) {
            project.review.notes[0].replies = {{"b", "other", "no"}};
            project.review.notes[0].isDone = true;
        });
        one.exchange();
        other.exchange();
        const std::vector<Note> notes = projectAt("answers/film.periphon").review.notes;
        QCOMPARE(notes.size(), 1U);
        QVERIFY(notes[0].isDone && notes[0].replies.size() == 2);

        std::vector<Note> sent = one.document.project().review.notes;
        QCOMPARE(mergeNotes(sent, notes), 1);
        QVERIFY(sent == notes && mergeNotes(sent, notes) == 0);
    }

    void undoLeavesTheNotesOfOthers() {
        Seat ann(filmIn("undoing"), "ann");
        Seat bo(toText(ann.film), "bo");
        ann.addNote("hers");
        bo.addNote("his");
        bo.exchange();
        ann.exchange();
        ann.document.history().undo();
        ann.exchange();
        QCOMPARE(textsOf(projectAt("undoing/film.periphon")), QStringList{"his"});
    }

    void inAClashTheUserChoosesAndBothVersionsAreKept() {
        Seat ann(filmIn("clashing"), "clashing-ann");
        Seat bo(toText(ann.film), "bo");
        Notices notices;
        Saving saving(ann.document, notices, ann.folder);
        ann.open();
        ann.setRelease(100);
        bo.setRelease(200);
        bo.exchange();
        QTRY_COMPARE_WITH_TIMEOUT(notices.all().size(), 1, kPatienceMilliseconds);
        CHECK_CONTAINS(notices.all().first().text, "also changed the limiter");
        QCOMPARE(settingsOf(projectAt("clashing/film.periphon")), QStringList{"release 100"});
        Notice(notices.all().first()).applyRemedy();
        QTRY_COMPARE_WITH_TIMEOUT(settingsOf(projectAt("clashing/film.periphon")), QStringList{"release 200"},
                                  kPatienceMilliseconds);
        QStringList kept;
        for (const WorkFolder::Copy& copy : ann.folder.copies()) {
            kept += settingsOf(readProject(toPath(copy.file)));
        }
        kept.sort();
        QCOMPARE(kept, (QStringList{"release 100", "release 200"}));
    }

    void aChangeOnDiskIsPickedUpAndWatchingWritesNothing() {
        Seat ann(filmIn("watching"), "ann");
        Notices notices;
        {
            // A change that arrives from the disk proves that the project has been polled.
            const Saving saving(ann.document, notices, ann.folder);
            ann.open();
            const std::filesystem::path file = ann.folder.fallbackSavePath(ann.document.store()->file());
            create_directories(file.parent_path());
            const Project blank = ann.document.project();
            Project noted = blank;
            noted.review.notes = {{"id", 0, {}, "polled"}};
            writeFallbackSave({blank, noted}, ann.document.store()->file(), file);
            QTRY_COMPARE_WITH_TIMEOUT(textsOf(ann.document.project()), QStringList{"polled"},
                                      kPatienceMilliseconds);
            QVERIFY(remove(file));
        }
        QCOMPARE(QDir(scratch("watching")).entryList(QDir::Files | QDir::Hidden), QStringList{"film.mp4"});
        const QByteArray typed =
            R"({"periphon_project": 3, "media": "film.mp4", "in": 4, "notes": [{"text": "hi"}]})";
        {
            const Saving saving(ann.document, notices, ann.folder);
            ann.open();
            writeBytes("watching/film.periphon", typed);
            QTRY_COMPARE_WITH_TIMEOUT(textsOf(ann.document.project()), QStringList{"hi"},
                                      kPatienceMilliseconds);
            QCOMPARE(ann.document.project().review.stretch.in, 4);
        }
        CHECK_CONTAINS(notices.all().value(0).text, "has changed the in and out points");
        QCOMPARE(readBytes(scratch("watching/film.periphon")), typed);
    }
};

QTEST_GUILESS_MAIN(SavingTest)
#include "saving_test.moc"
