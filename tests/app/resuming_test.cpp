// How the work on a film is found again: in fallback saves, in older projects, and for a new cut.
#include "app/project/new_cut.h"
#include "tests/app/seat.h"
#include "tests/support/checks.h"

using namespace periphon;
using namespace periphon::test;

class ResumingTest : public QObject {
    Q_OBJECT

private slots:
    void workOnAFolderThatCannotBeWrittenIsFoundAgain() {
        if (geteuid() == 0) {
            QSKIP("Root can write to every folder.");
        }
        Seat ann(filmIn("locked"), "ann");
        QFile::setPermissions(scratch("locked"), QFile::ReadOwner | QFile::ExeOwner);
        ann.addNote("kept");
        CHECK_CONTAINS(ann.exchange().trouble, "cannot be written");
        ann.open();
        QFile::setPermissions(scratch("locked"), QFile::ReadOwner | QFile::WriteOwner | QFile::ExeOwner);
        QCOMPARE(textsOf(ann.document.project()), QStringList{"kept"});
    }

    void aProjectThatIsDamagedOrNewerIsNeverWrittenOver() {
        for (const QByteArray text : {R"({"periphon_project": 1, "notes": [{)",
                                      R"({"periphon_project": 99, "media": "film.mp4", "more": 1})"}) {
            const QString folder = QString("odd%1").arg(text.size());
            const QString film = filmIn(folder);
            const QString project = writeBytes(folder + "/film.periphon", text);
            Seat ann(film, "ann");
            Notices notices;
            const Saving saving(ann.document, notices, ann.folder);
            ann.open();
            ann.addNote("kept");
            QTRY_COMPARE_WITH_TIMEOUT(notices.all().size(), 1, kPatienceMilliseconds);
            CHECK_CONTAINS(notices.all().first().text,
                           "are kept in " + toText(ann.folder.fallbackSavePath(toPath(project))));
            QCOMPARE(readBytes(project), text);
            QCOMPARE(textsOf(Seat(film, "ann").document.project()), QStringList{"kept"});
        }
    }

    void saveAsKeepsAFileThatItCannotRead() {
        Seat seat(filmIn("replacing"), "replacer");
        Notices notices;
        Saving saving(seat.document, notices, seat.folder);
        saving.saveAs(toPath(writeBytes("replacing/old.periphon", "{ half a day of notes")));
        QVERIFY(QTest::qWaitFor([&] { return !saving.isSaving(); }, kPatienceMilliseconds));
        const QFileInfoList kept = QDir(scratch("replacer/recovery")).entryInfoList({"*.replaced"});
        QCOMPARE(kept.size(), 1);
        QCOMPARE(readBytes(kept.first().filePath()), "{ half a day of notes");
    }

    void twoFilmsOfOneNameHaveTwoProjects() {
        Seat mov(filmIn("pair", "film.mov"), "ann");
        Seat mp4(filmIn("pair"), "ann");
        for (Seat* seat : {&mov, &mp4}) {
            seat->addNote(toText(seat->film.extension()));
            seat->exchange();
        }
        for (Seat* seat : {&mov, &mp4}) {
            seat->open();
            QCOMPARE(textsOf(seat->document.project()), QStringList{toText(seat->film.extension())});
        }
        QCOMPARE(textsOf(projectAt("pair/film.mp4.periphon")), QStringList{".mp4"});
    }

    void aFilmThatIsFoundUnderAnotherNameKeepsItsProject() {
        Seat ann(filmIn("renamed"), "ann");
        ann.document.edit(
            "find", [](Project& source) { source.request.media = toPath(filmIn("renamed", "new.mp4")); });
        for (const char* text : {"one", "two", "three"}) {
            ann.addNote(text);
            QCOMPARE(ann.exchange().trouble, "");
        }
        QCOMPARE(projectAt("renamed/film.periphon").review.notes.size(), 3U);
    }

    void theNotesOfANumberedProjectAreOfferedAndMergeOnce() {
        const QString film = filmIn("numbered");
        writeBytes("numbered/film.periphon",
                   R"({"periphon_project": 1, "media": "film.mp4", "notes": [{"text": "one"}]})");
        const QString second = writeBytes(
            "numbered/film (2).periphon",
            R"({"periphon_project": 1, "media": "film.mp4", "notes": [{"text": "two"}, {"text": "one"}]})");
        Seat ann(film, "ann");
        QCOMPARE(ann.resumption.unmerged, QStringList{second});
        for (const int expected : {1, 0}) {
            int added = -1;
            ann.document.edit("merge", [&](Project& source) {
                added = mergeNotes(source.review.notes, readProject(toPath(second)).review.notes);
            });
            QCOMPARE(added, expected);
        }
        ann.exchange();
        ann.open();
        QCOMPARE(textsOf(ann.document.project()), (QStringList{"one", "two"}));
        QVERIFY(ann.resumption.unmerged.isEmpty());
    }

    void whatWasChosenForTheFilmJoinsAProjectThatLacksIt() {
        const std::filesystem::path film = toPath(filmIn("joined"));
        writeBytes("joined/film.periphon", R"({"periphon_project": 1, "media": "film.mp4", "notes": [{}]})");
        const FileMemory memory(scratch("joined.ini"));
        memory.remember(film, film, {2, true});
        const Project source = resume({{film}}, WorkFolder(toPath(scratch("ann"))), memory).project;
        QCOMPARE(source.request.offset, (Offset{2, true}));
        QCOMPARE(source.review.notes.size(), 1U);
    }

    void aFilmThatIsOpenedFreshLeavesItsProjectAlone() {
        Seat ann(filmIn("fresh"), "ann");
        ann.setRelease(100);
        ann.exchange();
        const QByteArray before = readBytes(scratch("fresh/film.periphon"));
        ann.document.start(resume({{ann.film}, false, false}, ann.folder, FileMemory("")));
        QVERIFY(settingsOf(ann.document.project()).isEmpty());
        ann.setRelease(200);
        QCOMPARE(settingsOf(readProject(ann.exchange().file)), QStringList{"release 200"});
        QCOMPARE(readBytes(scratch("fresh/film.periphon")), before);
    }

    void aNewCutShiftsAllThatHasATime() {
        const Project old = readProject(toPath(QString(kStoredSamples) + "version-1.periphon"));
        const Project cut = carriedTo("new.mov", old, -2, 25);
        QCOMPARE(cut.request.media, "new.mov");
        QCOMPARE(cut.request.offset, (Offset{-52, true}));
        QCOMPARE(cut.review.notes.at(0).seconds, 0.5);
        QCOMPARE(cut.review.stretch, (Stretch{0, 1}));
        QCOMPARE(cut.mix.stems[0].sound.startSeconds, -0.5);
        for (const double seconds : {0.0, 1.0, 5.0}) {
            CHECK_BELOW(distanceBetween(cut.mix.stems[0].direction.at(seconds),
                                        old.mix.stems[0].direction.at(seconds + 2)),
                        1e-4);
        }
        QCOMPARE(carriedTo("new.mov", old, -60, 25).review.notes.at(0).seconds, 0);
    }

    void aFallbackSaveAndABookmarkOfVersionOneOpenWhole() {
        const FallbackSave fallback =
            readFallbackSave(toPath(QString(kStoredSamples) + "spare-version-1.periphon"));
        QCOMPARE(fallback.base.review.notes, (std::vector<Note>{{"00c0ffee00c0ffee", 1, {}, "Before"}}));
        QCOMPARE(fallback.changed.review.notes, (std::vector<Note>{{"00c0ffee00c0ffee", 1, {}, "After"}}));

        // The names are part of the format, since files are found by them.
        const WorkFolder folder(toPath(scratch("samples")));
        QCOMPARE(folder.fallbackSavePath("/films/cut.periphon").filename(), "cut-a726bd29bc0ae12b.periphon");
        QDir(scratch("")).mkpath("samples/bookmarks");
        writeBytes("samples/bookmarks/cut-5458bdfb9ffb8106.ini",
                   readBytes(QString(kStoredSamples) + "bookmark-version-1.ini"));
        const Bookmark expected{12.5,
                                {{30_deg, -5_deg}, 2_deg, 60_deg, true},
                                1,
                                {"meters", "notes"},
                                "/films/cut, final.periphon",
                                {"/films/cut (2).periphon"}};
        QVERIFY(folder.bookmarkOf("/films/cut.mov") == expected);
        folder.keep("/films/other.mov", expected);
        QVERIFY(folder.bookmarkOf("/films/other.mov") == expected);
    }
};

QTEST_GUILESS_MAIN(ResumingTest)
#include "resuming_test.moc"
