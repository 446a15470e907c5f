// Project files, by themselves and as the input of the real commands.
#include "app/paths.h"
#include "app/programme/missing_files.h"
#include "app/programme/programme.h"
#include "app/project/project_file.h"
#include "tests/desk/sound_server.h"
#include "tests/support/checks.h"
#include "tests/support/forge.h"
#include "tests/support/format_oracles.h"
#include "tests/support/oracles.h"
#include "tests/support/program.h"
#include "tests/support/text_forms.h"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace periphon;
using namespace periphon::test;

namespace {

constexpr const char* kSamples = PERIPHON_SOURCE_DIR "/tests/app/samples";

Project projectOf(const QByteArray& text) {
    return readProject(toPath(writeBytes("typed.periphon", text)));
}

QString refusalOf(const QByteArray& text) {
    try {
        projectOf(text);
        return {};
    } catch (const InputError& error) {
        return error.what();
    }
}

} // namespace

class ProjectTest : public QObject {
    Q_OBJECT

    SoundServer server_;
    Samples line_ = noise(9600, 40);
    AudioBuffer ambience_ = ambixScene(1, kRate / 2);

    /// In a folder of its own: a turned recording, a stem that starts at 0.1 s, and a quiet bed.
    QString makeProject(const QString& folder) {
        QDir(scratch("")).mkpath(folder + "/sounds");
        Project source{
            {toPath(writeWave(folder + "/ambience.wav", encode(ambience_.channel(0), {}, 1).view()))}};
        source.mix.turn.pose.yaw = 50_deg;
        source.mix.stems = {{{1,
                              toPath(writeWave(folder + "/sounds/line.wav", encode(line_, {}, 0).view())),
                              false,
                              {},
                              0.1}},
                            {{2, toPath(writeWave(folder + "/sounds/bed.wav", ambience_.view())), true}}};
        source.mix.stems[0].direction.resting = {-90_deg};
        source.mix.stems[1].lane(Fader::Gain).resting = decibels(0.5);
        writeProject(source, toPath(scratch(folder + "/mix.periphon")));
        return scratch(folder + "/mix.periphon");
    }

private slots:
    void initTestCase() { qunsetenv("DISPLAY"); }

    void versionOneOpensWhole() {
        const std::filesystem::path folder = kSamples;
        const Project source = readProject(folder / "version-1.periphon");
        QCOMPARE(source.request, (MediaRequest{folder / "film/cut 3.mov",
                                               folder.parent_path() / "mix.wav",
                                               folder / "music.wav",
                                               {ChannelInterpretation{SoundFormat::Fuma}, {2, 1}},
                                               {Projection::EquiAngular, Stereo::TopBottom, Eye::Right},
                                               Offset{-2, true}}));
        const Stem line{{1, folder / "line.wav", false, {}, 1.5, true},
                        "“Été” − take 2",
                        6,
                        true,
                        true,
                        {{-90_deg, 10_deg}, {{1.5, {-90_deg, 10_deg}}, {4, {170_deg}}}},
                        {{{-4}, {2}, {0.1}, {0.2, {{2, 1}}}, {30}}}};
        const Stem street{
            {2, folder / "street.wav", true, {ChannelInterpretation{SoundFormat::N3d}}}, "street", 7};
        QCOMPARE(
            source.mix,
            (MixSettings{{{30_deg, -2.5_deg, 1_deg}, {false, true, true}},
                         YoutubeEq::To16Kilohertz,
                         {true, -6, -2, true, 120, false},
                         {line, street},
                         {{{}, folder / "hall.wav", ChannelInterpretation{SoundFormat::N3d}}, -3, 0.25, 0.5},
                         5}));
        QCOMPARE(
            source.review,
            (Review{{{source.review.notes.at(0).id, 2.5, {{30_deg, -5_deg}, 2_deg, 60_deg}, "Two\nlines"}},
                    {1, 3},
                    {{}, {{1, {{10_deg, 20_deg}}}}}}));
        QCOMPARE(source.renders,
                 (std::vector<Project::OtherRender>{
                     {folder / "mix b.amb", {ChannelInterpretation{SoundFormat::N3d}, {2}}}}));
        writeProject(source, toPath(scratch("again.periphon")));
        const Project again = readProject(toPath(scratch("again.periphon")));
        QCOMPARE(again.request, source.request);
        QCOMPARE(again.mix, source.mix);
        QCOMPARE(again.review, source.review);
        QCOMPARE(again.renders, source.renders);
    }

    void aProjectReadsAsEditorsSaveIt() {
        for (const QByteArray& form :
             savedForms("{\n\"periphon_project\": 1,\n\"stems\": [\n{\"file\": \"1\", \"azimuth\": -22.5, "
                        "\"gain\": \"-1,5\", \"mute\": \"true\"},\n]\n}\n")) {
            const Stem stem = projectOf(form).mix.stems.at(0);
            QCOMPARE(stem.direction.resting.azimuth, -22.5_deg);
            QCOMPARE(stem.lane(Fader::Gain).resting, -1.5);
            QVERIFY(stem.isMuted);
        }
    }

    void aFaultIsNamedWithItsPlace() {
        CHECK_CONTAINS(refusalOf("{\n\"periphon_project\": 1,\n\"stems\": [{"), "line 3");
        CHECK_CONTAINS(refusalOf("{}"), "is not a project");
        CHECK_CONTAINS(
            refusalOf(R"({"periphon_project": 1, "stems": [{"file": "a"}, {"file": "b", "blur": 7}]})"),
            "stems[2].blur must be a number from 0 to 1");
        CHECK_CONTAINS(refusalOf(R"({"periphon_project": 99, "youtube_eq": "new"})"), "newer version");
        CHECK_CONTAINS(
            refusalOf(R"({"periphon_project": 1, "stems": [)" + QByteArray("{},").repeated(64) + "{}]}"),
            "up to 64");
    }

    void aNewerFileIsReplacedOnlyWhenAgreed() {
        const QByteArray newer = R"({"periphon_project": 99, "order": 4, "something new": []})";
        const Project source = projectOf(newer);
        QVERIFY(source.origin.isNewer && source.mix.order == 4);
        QVERIFY_THROWS_EXCEPTION(NewerProject, writeProject(source, source.origin.file));
        QCOMPARE(readBytes(scratch("typed.periphon")), newer);
        writeProject(source, source.origin.file, Writing::OverNewer);
        QVERIFY(!readProject(source.origin.file).origin.isNewer);
    }

    void aKillInMidSaveLosesNothingThatWasSaved() {
        Project source{.mix = {.stems = {{{1, "a.wav"}}}}};
        for (int key = 0; key < 3000; ++key) {
            source.mix.stems[0].direction.keys.push_back({key / 10.0, {Degrees(key % 180)}});
        }
        const std::filesystem::path file = toPath(scratch("killed.periphon"));
        writeProject(source, file);
        for (int round = 0; round < 20; ++round) {
            const pid_t saver = fork();
            if (saver == 0) {
                // Every other time, the system kills it as its write passes this size: truly in mid-save.
                const rlimit size{20'000U * round, 20'000U * round};
                if (round % 2 == 0) {
                    std::signal(SIGXFSZ, [](int) { raise(SIGKILL); });
                    setrlimit(RLIMIT_FSIZE, &size);
                }
                while (true) {
                    writeProject(source, file);
                }
            }
            QThread::msleep(round % 2 == 0 ? 0 : 3 * round);
            kill(saver, round % 2 == 0 ? 0 : SIGKILL);
            int status = 0;
            waitpid(saver, &status, 0);
            QVERIFY(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
            QCOMPARE(readProject(file).mix.stems.at(0).direction, source.mix.stems[0].direction);
        }
    }

    void aMovedProjectBouncesAtAnyOrder() {
        makeProject("here");
        QVERIFY(QDir(scratch("")).rename("here", "there too"));
        for (const int order : {1, 7}) {
            const Outcome outcome =
                periphonWith({"convert", "there too/mix.periphon", "--as", "ambix", "--order",
                              QString::number(order), "-o", "bounce.wav", "--force"});
            QVERIFY2(outcome.status == 0, qPrintable(outcome.errors));
            Samples late(ambience_.frames());
            std::ranges::copy(line_, late.begin() + 4800);
            AudioBuffer expected =
                summed(encode(late, {-90_deg}, order), encode(ambience_.channel(0), {50_deg}, 1));
            for (int acn = 0; acn < 4; ++acn) {
                addScaled(ambience_.channel(acn), 0.5, expected.channel(acn));
            }
            CHECK_BELOW(errorDecibels(readSound(scratch("bounce.wav"), channelsOfOrder(order)).view(),
                                      expected.view()),
                        -110);
        }
    }

    void everyCommandTakesAProject() {
        const QString project = makeProject("all");
        for (const QString command :
             {"info", "locate", "loudness", "render -o r.wav", "master -o m.wav --target -20"}) {
            const Outcome outcome = periphonWith(command.split(' ') << project);
            QVERIFY2(outcome.status == 0, qPrintable(command + ": " + outcome.errors));
        }
        QVERIFY(jsonOf({"check", project}).contains("findings"));
        QCOMPARE(jsonOf({"info", project})["audio"].toObject()["order"], 1);
        for (const char* input : {"all/mix.periphon", "all/sounds/line.wav"}) {
            CHECK_CONTAINS(periphonWith({"render", project, "-o", input, "--force"}).errors, "is an input");
        }
    }

    void everyFileOfANumberedBedIsAnInput() {
        for (int channel = 0; channel < 4; ++channel) {
            writeWave(QString("set.%1.wav").arg(channel + 1), ambience_.view().channelRange(channel, 1));
        }
        Project source{{toPath(writeWave("under.wav", ambience_.view()))}};
        source.mix.stems = {{{1, toPath(scratch("set.1.wav")), true}}};
        writeProject(source, toPath(scratch("set.periphon")));
        CHECK_CONTAINS(periphonWith({"render", "set.periphon", "-o", "set.2.wav", "--force"}).errors,
                       "is an input");
    }

    void anyAngleThatCanBeTypedOpensAgain() {
        Project source = Project::demo();
        source.mix.turn.pose = {400_deg, -3600_deg, 3600_deg};
        writeProject(source, toPath(scratch("turned.periphon")));
        QCOMPARE(readProject(toPath(scratch("turned.periphon"))).mix.turn, source.mix.turn);
    }

    void aMissingFileStopsABounceButLosesNothing() {
        const QString project = makeProject("lost");
        QVERIFY(QDir(scratch("lost")).rename("sounds", "elsewhere"));
        const Outcome outcome = periphonWith({"render", project, "-o", "no.wav"});
        QCOMPARE(outcome.status, 1);
        CHECK_CONTAINS(outcome.errors, "line.wav");
        const Programme programme(readProject(toPath(project)), FileMemory(scratch("files.ini")));
        QCOMPARE(programme.missing().size(), 2);
        Project source = programme.project();
        QCOMPARE(source.mix, readProject(toPath(project)).mix);
        relink(source, programme.missing()[0].file, toPath(scratch("lost/elsewhere/line.wav")));
        QCOMPARE(Programme(source, FileMemory(scratch("files.ini"))).missing().size(), 0);
    }

    void panEqualsTheFormula() {
        const QString stem = writeSound("stem.wav", encode(line_, {}, 0).view(), "-c:a pcm_f32le", 44100);
        double worst = -INFINITY;
        for (const int order : {1, 3, 7}) {
            QCOMPARE(periphonWith({"pan", stem, "-o", "panned.wav", "--force", "--order",
                                   QString::number(order), "--azimuth", "-123.4", "--elevation", "37"})
                         .status,
                     0);
            worst =
                std::max(worst, errorDecibels(readSound(scratch("panned.wav"), channelsOfOrder(order)).view(),
                                              encode(line_, {-123.4_deg, 37_deg}, order).view()));
        }
        qInfo("At worst %.1f dB", worst);
        CHECK_BELOW(worst, -90);
        QCOMPARE(periphonWith(
                     {"pan", stem, "-o", "wet.wav", "--order", "1", "--room", "Studio", "--distance", "4"})
                     .status,
                 0);
        CHECK_ABOVE(rms(readSound(scratch("wet.wav"), 4).channel(0).subspan(line_.size())), 1e-3);
        QCOMPARE(periphonWith({"pan", stem, "-o", "no.wav", "--order", "1", "--room", "cave"}).status, 2);
        CHECK_CONTAINS(periphonWith({"pan", stem, "-o", "no.wav", "--order", "1", "--room", stem}).errors,
                       "not ambisonic");
    }
};

QTEST_GUILESS_MAIN(ProjectTest)
#include "project_test.moc"
