// The window, the commands and the export agree on what a film sounds like, and listening reaches no
// delivery.
#include "app/delivery/jobs.h"
#include "app/features/audition/comparing.h"
#include "app/features/stems/soloing.h"
#include "app/features/stems/stem_editor.h"
#include "tests/app/features/bench.h"
#include "tests/app/made_films.h"
#include "tests/support/level_oracles.h"

#include <random>

using namespace periphon;
using namespace periphon::test;

namespace {

/// Silent at first, so that it does not matter how playback fades in.
Samples lateNoise(unsigned seed, float gain = 0.2F, int frames = kRate) {
    Samples sound = noise(frames, seed);
    std::ranges::transform(sound, sound.begin(), [gain](float sample) { return gain * sample; });
    std::fill_n(sound.begin(), kRate / 4, 0);
    return sound;
}

/// A film as the window loads it, and the sound that its player then gives to the device.
struct Listener {
    explicit Listener(const QString& film) {
        const Settings settings;
        Loading loading = beginLoading(workers, {[&] { return ProjectWithStore{{{toPath(film)}}}; },
                                                 settings.fileMemory(),
                                                 settings.workFolder(),
                                                 {.seconds = 0},
                                                 {},
                                                 kRate,
                                                 kBlockFrames});
        QObject context;
        whenDone(loading, &context, [this](const std::shared_ptr<Loaded>& result) { loaded = result; });
        if (!comesTrue([this] { return loaded != nullptr; }) || !loaded->error.isEmpty()) {
            qFatal("The film does not open");
        }
        player.hearMix(loaded->heardMix);
    }

    /// With the delay of the limiters taken out.
    AudioBuffer ears(int frames) {
        Deck& deck = *loaded->deck;
        player.setTracked(false);
        player.load(std::move(loaded->deck));
        player.setPlaying(true);
        const int delay = deck.mixer->delayFrames() + deck.limiter.delayFrames();
        AudioBuffer out(2, (frames + delay + kBlockFrames) / kBlockFrames * kBlockFrames);
        for (int done = 0; done < out.frames(); done += kBlockFrames) {
            // The transport starts only once it has a reserve, which is larger than what keeps it going.
            if (!comesTrue([&] { return deck.transport.bufferedSeconds() > (done == 0 ? 0.4 : 0.1); })) {
                qFatal("The sound is not read");
            }
            player.pull(out.view().slice(done, kBlockFrames), kRate, Clock::now());
        }
        AudioBuffer heard(2, frames);
        copy(out.view().slice(delay, frames), heard.view());
        return heard;
    }

    static constexpr int kBlockFrames = 256;
    static constexpr int kFrames =
        kRate * 3 / 4; ///< of a film of a second, so that there is always more to read
    Workers workers;
    Player player;
    std::shared_ptr<Loaded> loaded;
};

AudioBuffer rendered(const QStringList& arguments) {
    const Outcome outcome = periphonWith(QStringList{"render", "-o", "ears.wav", "--force"} + arguments);
    if (outcome.status != 0) {
        qFatal("%s", qPrintable(outcome.errors));
    }
    return readSound(scratch("ears.wav"), 2);
}

double differenceOf(const AudioBuffer& one, const AudioBuffer& other) {
    return errorDecibels(one.view().first(Listener::kFrames), other.view().first(Listener::kFrames));
}

Project randomProject(const QString& name, std::mt19937& random) {
    const auto between = [&](double lowest, double highest) {
        return std::lerp(lowest, highest, static_cast<double>(random() % 1001) / 1000);
    };
    const auto chance = [&](unsigned percent) { return random() % 100 < percent; };
    const auto direction = [&] { return Direction{Degrees(between(-180, 180)), Degrees(between(-60, 60))}; };
    const auto field = [&](const QString& file) {
        const Samples sound = lateNoise(random());
        const Direction place = direction();
        const AudioBuffer encoded = encode(sound, place, 1 + static_cast<int>(random() % 3));
        return toPath(chance(50) ? stampedWave(name + file, encoded, kOneHour + between(-0.1, 0.1))
                                 : writeWave(name + file, encoded.view()));
    };
    Project project{{toPath(greyFilm(name + ".mov", 1)), field("-mix.wav")}};
    MixSettings& mix = project.mix;
    mix.turn.pose = {Degrees(between(-180, 180)), Degrees(between(-40, 40)), Degrees(between(-40, 40))};
    for (int id = 1, count = 1 + static_cast<int>(random() % 3); id <= count; ++id) {
        const QString file =
            writeWave(QString("%1-stem%2.wav").arg(name).arg(id), encode(lateNoise(random()), {}, 0).view());
        Stem& stem = mix.stems.emplace_back(Stem{{id, toPath(file), false, {}, between(0, 0.3), chance(20)}});
        stem.isMuted = chance(25);
        stem.direction.resting = direction();
        if (chance(60)) {
            stem.direction.keys = {{0.3, direction()}, {0.6, direction()}};
            stem.lane(Fader::Gain).keys = {{0.2, between(-12, 0)}, {0.7, between(-12, 0)}};
        }
    }
    mix.room = chance(50) ? RoomSettings{{"booth"}, between(-10, 0), between(0, 0.5)} : RoomSettings();
    mix.limiter = chance(50) ? LimiterSettings{true, between(-32, -24), -22} : LimiterSettings();
    for (int place = 0, count = static_cast<int>(random() % 3); place < count; ++place) {
        project.addRender(field(QString("-older%1.wav").arg(place)));
    }
    project.useRender(chance(40) ? 0 : -1);
    return project;
}

QByteArray exportedFrom(const Programme& programme) {
    PendingFile output(toPath(scratch("from-window.mov")), true, {});
    const JobHandle job = makeVideoJob(programme, {Platform::Vlc});
    job->prepare(output.target());
    job->write({&output}, [](double /*seconds*/) { return true; });
    return ffmpeg({"-i", scratch("from-window.mov"), "-map", "0:a:0", "-f", "s32le", "-"});
}

} // namespace

class SameMixTest : public QObject {
    Q_OBJECT

    AudioBuffer recording_ = encode(lateNoise(1), {20_deg}, 1);
    AudioBuffer older_ = encode(lateNoise(2, 0.05F), {-120_deg}, 1);
    Samples line_ = lateNoise(3);

    /// Turned by 70 degrees, with a stem on the right and an older mix to compare.
    Project makeWork(const QString& name) {
        Project project{{toPath(greyFilm(name + ".mov", recording_))}};
        project.mix.turn.pose.yaw = 70_deg;
        project.mix.stems = {{{1, toPath(writeWave("line.wav", encode(line_, {}, 0).view()))}}};
        project.mix.stems[0].direction.resting = {-90_deg};
        project.addRender(toPath(writeWave("older.wav", older_.view())));
        writeProject(project, toPath(scratch(name + ".periphon")));
        return project;
    }
    AudioBuffer wholeMix() const {
        return summed(encode(lateNoise(1), {90_deg}, 1), encode(line_, {-90_deg}, 1));
    }

private slots:
    void theWindowTheCommandsAndTheExportAgreeOnRandomProjects() {
        std::mt19937 random(27);
        double worstHeard = -INFINITY;
        double worstExported = -INFINITY;
        for (int round = 0; round < 12; ++round) {
            const QString name = QString("random%1").arg(round);
            const Project project = randomProject(name, random);
            const QString film = scratch(name + ".mov");
            Bench bench;
            writeProject(project, toPath(scratch(name + ".periphon")));

            const AudioBuffer ofFilm = rendered({film});
            CHECK_ABOVE(rms(ofFilm.channel(0)), 1e-3);
            QCOMPARE(floatBytes(rendered({name + ".periphon"}).view()), floatBytes(ofFilm.view()));
            Listener listener(film);
            const QString order = QString::number(listener.loaded->programme.value().order());
            worstHeard = std::max(worstHeard, differenceOf(listener.ears(Listener::kFrames), ofFilm));
            QCOMPARE(
                periphonWith({"export", film, "--for", "vlc", "--order", order, "-o", "out.mov", "--force"})
                    .status,
                0);
            worstExported = std::max(worstExported, differenceOf(rendered({"out.mov"}), ofFilm));

            Session& session = bench.session;
            Soloing soloing(session.document, bench.player);
            Comparing comparing(session.document, session.loader, session.notices, bench.player);
            QVERIFY(bench.opens(film));
            const QByteArray plain = exportedFrom(session.loader.programme().value());
            soloing.setSoloed(project.mix.stems.at(random() % project.mix.stems.size()), true);
            session.loader.hearMix(static_cast<int>(random() % (project.renders.size() + 1)));
            comparing.setMatchesLoudness(true);
            bench.player.setGain(0.1F);
            bench.player.emphasise({.solo = EmphasisSettings::Solo::HeadLocked});
            session.gaze.set({{100_deg, 30_deg}});
            QVERIFY(exportedFrom(session.loader.programme().value()) == plain);
            session.saving.save();
            session.bookmarking.keep();
            QVERIFY(comesTrue([&] { return !session.saving.isSaving(); }));
            QVERIFY(floatBytes(rendered({film}).view()) == floatBytes(ofFilm.view()));
        }
        qInfo("At worst, the window differs by %.1f dB and the export by %.1f dB", worstHeard, worstExported);
        CHECK_BELOW(worstHeard, -100);
        CHECK_BELOW(worstExported, -80);
    }

    void aCommandAppliesTheFilmsProjectAndSaysSo() {
        Project project = makeWork("whole");
        project.review.notes = {{"1", 0.2, {}, "Too loud"}};
        writeProject(project, toPath(scratch("whole.periphon")));
        CHECK_BELOW(errorDecibels(converted({"whole.mov"}).view(), wholeMix().view()), -100);
        CHECK_BELOW(errorDecibels(converted({"whole.mov", "--fresh"}).view(), recording_.view()), -100);

        const Outcome outcome = periphonWith({"export", "whole.mov", "-o", "whole-out.mov"});
        CHECK_CONTAINS(
            outcome.errors,
            "\"whole.periphon\" is applied, which gives turned 70°, 1 stem, 1 render, 1 note. --fresh");
        CHECK_BELOW(errorDecibels(readSound(scratch("whole-out.mov"), 4).view(), wholeMix().view()), -90);
        QCOMPARE(periphonWith({"notes", "whole.mov", "-o", "notes.csv"}).status, 0);
        CHECK_CONTAINS(readBytes(scratch("notes.csv")), "Too loud");
        CHECK_CONTAINS(
            periphonWith({"notes", "whole.mov", "--as", "csv", "-o", "whole.periphon", "--force"}).errors,
            "is an input");
        // Others will get the file without its project.
        CHECK_CONTAINS(periphonWith({"check", "whole.mov", "--for", "youtube", "--json"}).output,
                       "no-spatial-audio-tag");
    }

    void aProjectThatCannotBeAppliedStopsADelivery() {
        makeWork("broken");
        QVERIFY(QFile::remove(scratch("line.wav")));
        CHECK_CONTAINS(periphonWith({"render", "broken.mov", "-o", "no.wav"}).errors,
                       "\"line.wav\" does not exist");
        writeBytes("broken.periphon", R"({"periphon_project": 3, "stems": [{)");
        const Outcome outcome = periphonWith({"render", "broken.mov", "-o", "no.wav"});
        QCOMPARE(outcome.status, 1);
        CHECK_CONTAINS(outcome.errors, "--fresh");
        QVERIFY(!QFile::exists(scratch("no.wav")));
    }

    void aSoloIsHeardAlone() {
        makeWork("solo");
        Listener listener(scratch("solo.mov"));
        listener.player.solo({1});
        CHECK_BELOW(differenceOf(listener.ears(Listener::kFrames),
                                 rendered({writeWave("alone.wav", encode(line_, {-90_deg}, 1).view())})),
                    -100);
    }

    void aComparedMixIsHeardAsItIsButThroughTheLimiter() {
        Project project = makeWork("compared");
        project.mix.limiter = {true, -40, -34};
        writeProject(project, toPath(scratch("compared.periphon")));
        Listener listener(scratch("compared.mov"));
        listener.player.hearMix(1);
        CHECK_BELOW(differenceOf(listener.ears(Listener::kFrames),
                                 rendered({"older.wav", "--threshold", "-40", "--ceiling", "-34"})),
                    -100);
    }

    void wholeMixesAreMatchedInLoudness() {
        Bench bench;
        Session& session = bench.session;
        makeWork("matched");
        Comparing comparing(session.document, session.loader, session.notices, bench.player);
        QVERIFY(bench.opens(scratch("matched.mov")));
        comparing.setMatchesLoudness(true);
        QVERIFY(comesTrue([&] { return comparing.loudnessOf(0) && comparing.loudnessOf(1); }));
        const double trim =
            loudnessByFfmpeg(older_.view()).integrated - loudnessByFfmpeg(wholeMix().view()).integrated;
        CHECK_NEAR(comparing.trimDecibelsOf(0), trim, 0.2);

        Listener listener(scratch("matched.mov"));
        listener.player.matchLoudness({0.25F, 1});
        const AudioBuffer lowered =
            summed(encode(lateNoise(1, 0.05F), {90_deg}, 1), encode(lateNoise(3, 0.05F), {-90_deg}, 1));
        CHECK_BELOW(differenceOf(listener.ears(Listener::kFrames),
                                 rendered({writeWave("lowered.wav", lowered.view())})),
                    -100);
    }

    void onlyTheMixInUseIsDelivered() {
        Bench bench;
        Session& session = bench.session;
        makeWork("used");
        QVERIFY(bench.opens(scratch("used.mov")));
        session.loader.hearMix(1);
        session.loader.useHeardMix();
        session.saving.saveChanges();
        QVERIFY(bench.settles() && comesTrue([&] { return !session.saving.isSaving(); }));
        for (const char* input : {"used.mov", "used.periphon"}) {
            CHECK_BELOW(errorDecibels(converted({input}).view(), older_.view()), -120);
        }
        CHECK_CONTAINS(periphonWith({"render", "used.mov", "-o", "no.wav", "--turn", "30,0,0"}).errors,
                       "finished mix");

        session.document.editMix("turn", [](MixSettings& mix) { mix.turn.pose.yaw = 10_deg; });
        QCOMPARE(session.loader.heard().value().index(), 0); // or the edit would not be heard
        QVERIFY(QFile::remove(scratch("older.wav")));
        QCOMPARE(periphonWith({"render", "used.mov", "-o", "no.wav"}).status, 1);
    }

    void stemsOnASilentFilmDoNotPlayOverAComparedMix() {
        Bench bench;
        Session& session = bench.session;
        Comparing comparing(session.document, session.loader, session.notices, bench.player);
        QVERIFY(bench.opens(greyFilm("mute.mov", 1)));
        session.document.editMix("add", [&](MixSettings& mix) {
            mix.stems = {{{1, toPath(writeWave("line.wav", encode(line_, {}, 0).view()))}}};
        });
        QVERIFY(bench.settles());
        comparing.add({writeWave("older.wav", older_.view())});
        session.saving.saveChanges();
        QVERIFY(bench.settles() && comesTrue([&] { return !session.saving.isSaving(); }));
        QCOMPARE(session.loader.programme().value().renders().size(), 2U);
        CHECK_BELOW(errorDecibels(converted({"mute.mov"}, 16).view(), encode(line_, {}, 3).view()), -100);
    }

    void aChoiceForAnUntaggedFileGivesWayToATag() {
        Bench bench;
        Session& session = bench.session;
        const auto format = [&] {
            return session.loader.programme().value().info().sound.value().interpretation.format;
        };
        const QString mix = writeWave("replaced.wav", recording_.view());
        QVERIFY(bench.opens(mix));
        session.loader.chooseSound({ChannelInterpretation{SoundFormat::Fuma}});
        QVERIFY(bench.settles() && format() == SoundFormat::Fuma);
        session.saving.saveChanges();
        QVERIFY(comesTrue([&] { return !session.saving.isSaving(); }));

        QCOMPARE(periphonWith({"convert", writeWave("source.wav", recording_.view()), "--as", "ambix", "-o",
                               mix, "--force"})
                     .status,
                 0);
        CHECK_BELOW(errorDecibels(converted({mix}).view(), recording_.view()), -120);
        QVERIFY(bench.opens(mix) && format() == SoundFormat::Ambix);
        session.loader.chooseSound(
            {ChannelInterpretation{SoundFormat::Fuma}}); // a choice against a tag holds
        QVERIFY(bench.settles() && format() == SoundFormat::Fuma);
    }

    void stampedSoundsLieWhereTheyBelong() {
        const QString film = greyFilm("stamped.mov", 8);
        const QString mix = stampedWave("early.wav", clickAt(3, 9), kOneHour - 2);
        CHECK_NEAR(secondsOfPeak(converted({film, "--audio", mix}).channel(0)), 1, 1e-4);
        QVERIFY(warningCodesOf({film, "--audio", mix}).contains("placed-by-stamp"));
        CHECK_NEAR(secondsOfPeak(converted({film, "--audio", mix, "--offset", "-2s"}).channel(0)), 1, 1e-4);
        const QString elsewhen = stampedWave("elsewhen.wav", clickAt(3, 9), 60);
        CHECK_NEAR(secondsOfPeak(converted({film, "--audio", elsewhen}).channel(0)), 3, 1e-4);
        const QString night = stampedWave("night.wav", clickAt(3, 9), 24 * kOneHour - 1);
        CHECK_NEAR(secondsOfPeak(
                       converted({greyFilm("midnight.mov", 8, "00:00:00:00"), "--audio", night}).channel(0)),
                   2, 1e-4);
        for (const double start : {-3.0, 3.0}) {
            const QString pair = stampedWave("pair.wav", clickAt(4, 5, 0), kOneHour + start);
            CHECK_NEAR(secondsOfPeak(converted({film, "--audio", mix, "--head-locked", pair}, 6).channel(4)),
                       4 + start, 1e-4);
        }

        Bench bench;
        Session& session = bench.session;
        StemEditor editor(session.document, session.loader, session.playhead, session.notices, bench.workers);
        session.loader.open(
            {.request = {toPath(film), toPath(mix)},
             .renders = {{toPath(stampedWave("late.wav", clickAt(0, 2), kOneHour + 1))}, {toPath(elsewhen)}}},
            {.playing = false});
        QVERIFY(bench.settles() && bench.seeks(2));
        QCOMPARE(session.loader.offset(), Offset{-2000});
        const std::vector<ComparedRender> renders = session.loader.programme().value().renders();
        QCOMPARE(renders.at(1).found.sound.value().offset, 1);
        QCOMPARE(renders.at(2).found.sound.value().offset, 0);
        editor.add({stampedWave("line.wav", clickAt(0, 1, 0), kOneHour + 5),
                    writeWave("free.wav", clickAt(0, 1, 0).view())},
                   StemEditor::Role::Stem, {});
        QVERIFY(comesTrue([&] { return !editor.isBusy(); }) && bench.settles());
        QCOMPARE(session.document.mix().stems.at(0).sound.startSeconds, 5);
        QCOMPARE(session.document.mix().stems.at(1).sound.startSeconds, 2);
        CHECK_CONTAINS(bench.said(), "\"line.wav\" is placed by its time stamp");
    }

    void eachMixHasItsOwnOffsetAndAllMoveToANewCut() {
        Bench bench;
        Session& session = bench.session;
        const auto offsets = [&] {
            std::vector<double> seconds;
            for (const ComparedRender& render : session.loader.programme().value().renders()) {
                seconds.push_back(render.found.sound.value().offset);
            }
            return seconds;
        };
        const QString film = greyFilm("first.mov", 8);
        session.loader.open(
            {.request = {toPath(film), toPath(stampedWave("early.wav", clickAt(3, 9), kOneHour - 2))},
             .renders = {{toPath(stampedWave("late.wav", clickAt(1, 4), kOneHour + 1))},
                         {toPath(writeWave("free.wav", clickAt(1, 4).view()))}}},
            {.playing = false});
        QVERIFY(bench.settles());
        session.loader.hearMix(1);
        QCOMPARE(session.loader.offset(), Offset{1000});
        session.loader.setOffset({500});
        session.loader.useHeardMix();
        session.saving.saveChanges();
        QVERIFY(bench.settles() && comesTrue([&] { return !session.saving.isSaving(); }));
        QCOMPARE(offsets(), (std::vector{-2.0, 0.5, 0.0}));
        CHECK_NEAR(secondsOfPeak(converted({film}).channel(0)), 1.5, 1e-4);
        CHECK_NEAR(secondsOfPeak(converted({film, "--offset", "0"}).channel(0)), 1, 1e-4);

        session.loader.openNewCut(toPath(greyFilm("second.mov", 8, "01:00:01:00")), 2);
        QVERIFY(bench.settles());
        QCOMPARE(offsets(), (std::vector{0.0, 2.5, 2.0}));
    }

    void aFilmThatIsReplacedByOneWithOtherTimecodesIsNoticed() {
        Bench bench;
        Session& session = bench.session;
        const QString film = greyFilm("cut.mov", 2);
        QVERIFY(bench.opens(film));
        session.document.edit("note", [](Project& project) {
            project.review.notes = {{"1", 1, {}, "Here"}};
        });
        QVERIFY(bench.opens(film) && !bench.said().contains("timecodes have changed"));
        greyFilm("cut.mov", 2, "10:00:00:00", 24);
        CHECK_CONTAINS(periphonWith({"notes", film, "-o", "cut.csv"}).errors,
                       "taken at 25 frames a second from 01:00:00:00");
        QVERIFY(bench.opens(film));
        CHECK_CONTAINS(bench.said(), "now runs at 24 frames a second from 10:00:00:00");
        session.loader.acceptFilmTiming();
        QVERIFY(bench.opens(film) && !bench.said().contains("timecodes have changed"));
    }
};

int main(int argc, char** argv) {
    return runWithNoScreen<SameMixTest>(argc, argv);
}

#include "same_mix_test.moc"
