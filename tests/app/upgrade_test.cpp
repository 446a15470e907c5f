// What version 0.1 stored keeps its meaning, so that nothing is corrected twice.
#include "app/short_hash.h"
#include "tests/app/features/bench.h"
#include "tests/app/made_films.h"

using namespace periphon;
using namespace periphon::test;

namespace {

bool takesOffer(Bench& bench, const QString& label) {
    for (const Notice& notice : QList<Notice>(bench.session.notices.all())) {
        if (notice.remedy.startsWith(label)) {
            notice.applyRemedy();
            return bench.settles();
        }
    }
    return false;
}

/// With an edit, so that the project is written in today's format.
bool savesAnew(Bench& bench) {
    Session& session = bench.session;
    session.document.edit("note", [](Project& project) { project.review.notes.push_back({newNoteId()}); });
    session.saving.saveChanges();
    return comesTrue([&] { return !session.saving.isSaving(); });
}

} // namespace

class UpgradeTest : public QObject {
    Q_OBJECT

private slots:
    void aStampIsOfferedAndNotApplied() {
        Bench bench;
        const QString film = greyFilm("old.mov", 4);
        stampedWave("early.wav", clickAt(3, 5), kOneHour - 2);
        writeBytes("old.periphon",
                   R"({"periphon_project": 2, "media": "old.mov", "sound": {"file": "early.wav"}})");
        CHECK_NEAR(secondsOfPeak(converted({film}).channel(0)), 3, 1e-4);
        QVERIFY(bench.opens(film) && savesAnew(bench));
        CHECK_CONTAINS(readBytes(scratch("old.periphon")), "\"periphon_project\": 4");
        CHECK_NEAR(secondsOfPeak(converted({film}).channel(0)), 3, 1e-4);
        const QString another = stampedWave("another.wav", clickAt(3, 5), kOneHour - 1);
        CHECK_NEAR(secondsOfPeak(converted({film, "--audio", another}).channel(0)), 2, 1e-4);
        QVERIFY(takesOffer(bench, "Place it by its stamp") && savesAnew(bench));
        CHECK_NEAR(secondsOfPeak(converted({film}).channel(0)), 1, 1e-4);
    }

    void aFormatFromTheSignalIsOfferedAndNotApplied() {
        Bench bench;
        const AudioBuffer fuma = fumaScene("WXYZ", 2 * kRate);
        const QString sound = writeWave("fuma.wav", fuma.view());
        CHECK_BELOW(errorDecibels(converted({sound}).view(), ambixScene(1, 2 * kRate).view()), -60);
        writeBytes("fuma.periphon", R"({"periphon_project": 1, "media": "fuma.wav"})");
        QVERIFY(bench.opens(sound) && savesAnew(bench));
        CHECK_BELOW(errorDecibels(converted({sound}).view(), fuma.view()), -120);
        QVERIFY(takesOffer(bench, "Play as 1st-order FuMa") && savesAnew(bench));
        CHECK_BELOW(errorDecibels(converted({sound}).view(), ambixScene(1, 2 * kRate).view()), -60);

        writeBytes("bed.periphon",
                   R"({"periphon_project": 2, "stems": [{"file": "fuma.wav", "bed": true}]})");
        CHECK_BELOW(errorDecibels(converted({"bed.periphon"}).view(), fuma.view()), -100);
    }

    void aTurnThatWasRememberedKeepsItsFormat() {
        const QString sound =
            QFileInfo(writeWave("turned.wav", fumaScene("WXYZ", 2 * kRate).view())).canonicalFilePath();
        const QString store =
            writeBytes("files.ini", "[General]\nversion=1\n\n[" + shortHashOf(sound + "\n" + sound).toUtf8() +
                                        "]\nturn=\"90,0,90\"\n");
        const FileMemory memory(store);
        QCOMPARE(Programme({{toPath(sound)}}, memory).describeSound(), "1st-order ambiX");
        memory.remember({toPath(sound)}, Turn{{10_deg}});
        QCOMPARE(Programme({{toPath(sound)}}, memory).describeSound(), "1st-order FuMa");
    }

    void aPhotographStaysAsItWasStored() {
        Bench bench;
        QImage photo(128, 64, QImage::Format_RGB32);
        photo.fill(Qt::gray);
        QVERIFY(photo.save(scratch("photo.jpg")));
        const QByteArray exif = QByteArray("Exif\0\0MM\0*", 10) + bigEndian(8) + bigEndian(1, 2) +
                                bigEndian(0x112, 2) + bigEndian(3, 2) + bigEndian(1) + bigEndian(3, 2) +
                                bigEndian(0, 6);
        writeBytes(
            "photo.jpg",
            readBytes(scratch("photo.jpg")).insert(2, "\xFF\xE1" + bigEndian(exif.size() + 2, 2) + exif));
        const auto rotation = [] {
            return std::abs(jsonOf({"info", "photo.jpg"})["video"].toObject()["rotation"].toDouble(NAN));
        };
        QCOMPARE(rotation(), 180);
        writeBytes("photo.periphon",
                   R"({"periphon_project": 1, "media": "photo.jpg", "notes": [{"azimuth": 40}]})");
        QVERIFY(bench.opens(scratch("photo.jpg")) && savesAnew(bench));
        QCOMPARE(rotation(), 0);
        QVERIFY(takesOffer(bench, "Set it upright") && savesAnew(bench));
        QCOMPARE(rotation(), 180);
    }

    void aStoredSoloIsNotDeliveredAndThatIsSaidOnce() {
        Bench bench;
        const AudioBuffer recording = ambixScene(1, kRate);
        const Samples line = noise(kRate, 9);
        const QString film = writeWave("soloed.wav", recording.view());
        writeWave("line.wav", encode(line, {}, 0).view());
        writeBytes(
            "soloed.periphon",
            R"({"periphon_project": 1, "media": "soloed.wav", "stems": [{"file": "line.wav", "solo": true}]})");
        CHECK_BELOW(errorDecibels(converted({"soloed.periphon"}).view(),
                                  summed(recording, encode(line, {}, 1)).view()),
                    -100);
        QCOMPARE(warningCodesOf({film}).count("upgraded-project"), 1);

        QVERIFY(bench.opens(film));
        CHECK_CONTAINS(bench.said(), "Its solo of \"line\" is off");
        QVERIFY(bench.opens(fieldFile("between.wav")));
        QVERIFY(comesTrue([&] {
            return !bench.settings.workFolder()
                        .bookmarkOf(toPath(film))
                        .value_or(Bookmark())
                        .upgradedProjects.isEmpty();
        }));
        QVERIFY(bench.opens(film));
        QVERIFY2(!bench.said().contains("version 0.1"), qPrintable(bench.said()));
    }

    void theFirstRenderOfASilentFilmIsStillItsRecording() {
        greyFilm("silent.mov", 1);
        const Samples sound = noise(kRate);
        writeWave("render.wav", encode(sound, {}, 1).view());
        writeBytes(
            "silent.periphon",
            R"({"periphon_project": 1, "media": "silent.mov", "turner": {"yaw": 90}, "renders": [{"file": "render.wav"}]})");
        CHECK_BELOW(errorDecibels(converted({"silent.periphon"}).view(), encode(sound, {90_deg}, 1).view()),
                    -100);
    }

    void theSamplesOfTodaysFormatsOpenWhole() {
        const QString samples = PERIPHON_SOURCE_DIR "/tests/app/samples/";
        const Project project = readProject(toPath(samples + "version-3.periphon"));
        QVERIFY(project.request.picture.ignoresExif && project.ignoresStamps && !project.origin.upgrade);
        QCOMPARE(
            project.request.sound,
            (SoundChoice{.interpretation = ChannelInterpretation{SoundFormat::Fuma}, .yieldsToTag = true}));
        QCOMPARE(project.renders, (std::vector<Project::OtherRender>{
                                      {toPath(samples + "final.wav"),
                                       {ChannelInterpretation{SoundFormat::N3d}},
                                       true,
                                       true,
                                       Offset{2, true}},
                                      {toPath(samples + "older.wav"), {.ignoresSignal = true}}}));
        QCOMPARE(project.notesTiming, (FilmTiming{29.97002997, Timecode{1, 0, 0, 0, true}}));

        const Project fourth = readProject(toPath(samples + "version-4.periphon"));
        QVERIFY(fourth.mix.overhang == Overhang::CutAll);
        QVERIFY(fourth.deliveries ==
                (DeliverySet{{{Deliverable::Kind::Binaural, true, 2, -16.5, HeadLockedPlace::OwnFile,
                               ContainerType::Mp4, SoundCoding::Pcm, WavDepth::Float32, OutputFormat::Tbe,
                               "kemar", toPath(samples + "head.sofa")},
                              {Deliverable::Kind::Facebook, true}},
                             toPath(samples + "out")}));

        const FileMemory memory(samples + "files-version-2.ini");
        const MediaRequest request = memory.recall({"/films/trailer.mov", "/films/mix 2.wav"});
        QCOMPARE(request.sound, (SoundChoice{.interpretation = ChannelInterpretation{SoundFormat::Fuma},
                                             .yieldsToTag = true}));
        QCOMPARE(memory.recallTurn(request), (Turn{{30_deg}}));

        QDir(scratch("")).mkpath("samples/bookmarks");
        writeBytes("samples/bookmarks/cut-5458bdfb9ffb8106.ini",
                   readBytes(samples + "bookmark-version-2.ini"));
        const Bookmark bookmark = WorkFolder(toPath(scratch("samples"))).bookmarkOf("/films/cut.mov").value();
        QCOMPARE(bookmark.heardMix, 0);
        QCOMPARE(bookmark.upgradedProjects, QStringList{"/films/cut.periphon"});
    }
};

int main(int argc, char** argv) {
    return runWithNoScreen<UpgradeTest>(argc, argv);
}

#include "upgrade_test.moc"
