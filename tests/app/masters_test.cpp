// WAV masters by the real program, with libsndfile and FFmpeg as the judges.
#include "tests/app/deliveries.h"
#include "tests/app/made_films.h"
#include "tests/support/checks.h"
#include "tests/support/format_oracles.h"
#include "tests/support/level_oracles.h"

#include <sndfile.h>

using namespace periphon;
using namespace periphon::test;

namespace {

struct Master {
    SF_INFO info{};
    SF_BROADCAST_INFO bext{};
    AudioBuffer sound;

    explicit Master(const QString& name) {
        SNDFILE* file = sf_open(qPrintable(scratch(name)), SFM_READ, &info);
        if (file == nullptr) {
            return;
        }
        sf_command(file, SFC_GET_BROADCAST_INFO, &bext, sizeof bext);
        std::vector<float> samples(info.frames * info.channels);
        sf_readf_float(file, samples.data(), info.frames);
        sf_close(file);
        sound = AudioBuffer(info.channels, static_cast<int>(info.frames));
        for (std::size_t index = 0; index < samples.size(); ++index) {
            sound.channel(static_cast<int>(index % info.channels))[index / info.channels] = samples[index];
        }
    }
    int coding() const { return info.format & SF_FORMAT_SUBMASK; }
};

/// By FFmpeg, with the weights of the file's own speaker labels.
double lufsOfFile(const QString& name) {
    const QString log = run("ffmpeg", {"-nostats", "-i", name, "-af", "ebur128", "-f", "null", "-"}).errors;
    return log.section("I:", -1).section("LUFS", 0, 0).toDouble();
}

AudioBuffer louder(const AudioBuffer& sound, float gain) {
    AudioBuffer scaled(sound.channels(), sound.frames());
    for (int channel = 0; channel < sound.channels(); ++channel) {
        addScaled(sound.channel(channel), gain, scaled.channel(channel));
    }
    return scaled;
}

/// Noise with short bursts, so that a limiter has work to do.
AudioBuffer bursting(AudioBuffer sound) {
    for (int channel = 0; channel < sound.channels(); ++channel) {
        for (int frame = 0; frame < sound.frames(); ++frame) {
            sound.channel(channel)[frame] *= frame % 20'000 < 200 ? 1 : 0.1F;
        }
    }
    return sound;
}

} // namespace

class MastersTest : public QObject {
    Q_OBJECT

    AudioBuffer mix_ =
        louder(stacked(ambixScene(3, 2 * kRate + 1).view(), toneBuffer(2, 2 * kRate + 1).view()), 0.25F);
    QString mixFile_ = stampedWave("mix.wav", mix_, kOneHour);
    QString peaky_ = writeWave("peaky.wav", bursting(ambixScene(1, 2 * kRate)).view());
    QString film_ = greyFilm("film.mov", 1);
    QString voice_ = writeWave("voice.wav", encode(sine(440, 2 * kRate), {}, 0).view());

private slots:
    void aMasterStatesItsTimeAndLoudness_data() {
        QTest::addColumn<QString>("command");
        QTest::addColumn<int>("channels");
        QTest::addColumn<int>("coding");
        QTest::newRow("master") << "master --bits 24" << 18 << +SF_FORMAT_PCM_24;
        QTest::newRow("master at first order") << "master --order 1" << 6 << +SF_FORMAT_FLOAT;
        QTest::newRow("convert") << "convert --as ambix --order 2 --bits 24" << 11 << +SF_FORMAT_PCM_24;
    }
    void aMasterStatesItsTimeAndLoudness() {
        QFETCH(QString, command);
        QFETCH(int, channels);
        QFETCH(int, coding);
        QCOMPARE(delivered(command + " mix.wav -o out.wav --target -24").status, 0);
        const Master master("out.wav");
        QCOMPARE(master.info.channels, channels);
        QCOMPARE(master.coding(), coding);
        QCOMPARE(master.info.frames, mix_.frames());
        QCOMPARE(QFileInfo(scratch("out.wav")).size() % 2, 0);
        QCOMPARE(master.bext.time_reference_low, kOneHour * kRate);
        QCOMPARE(timeStampOf("out.wav"), kOneHour);
        const PeerLoudness peer = loudnessByFfmpeg(master.sound.view());
        CHECK_NEAR(peer.integrated, -24, 0.15);
        CHECK_NEAR(master.bext.loudness_value / 100.0, peer.integrated, 0.15);
        CHECK_NEAR(master.bext.max_momentary_loudness / 100.0, peer.momentaryMax, 0.15);
        CHECK_NEAR(master.bext.max_true_peak_level / 100.0, slowTruePeakDecibels(master.sound.view()), 0.2);
        QCOMPARE(warningCodesOf({"out.wav"}), QStringList());
    }

    void ditherKeepsAToneBelowTheLastBitAndSilenceSilent() {
        constexpr double kStep = 1.0 / (1 << 23);
        AudioBuffer faint(4, kRate);
        std::ranges::copy(sine(1000, kRate, 0.3 * kStep), faint.channel(0).begin());
        std::ranges::copy(sine(1000, kRate, 0.9), faint.channel(1).begin());
        writeWave("faint.wav", faint.view());
        QCOMPARE(delivered("convert faint.wav --format ambix --as ambix --bits 24 -o dithered.wav").status,
                 0);
        const AudioBuffer sound = Master("dithered.wav").sound;
        CHECK_NEAR(amplitudeAt(sound.channel(0), 1000) / kStep, 0.3, 0.03);
        CHECK_BELOW(amplitudeAt(sound.channel(0), 3000) / kStep, 0.03);
        // Triangular dither leaves an error of half a step, whatever the signal.
        const AudioBuffer error = summed(louder(faint, -1), sound);
        CHECK_NEAR(rms(error.channel(0)) / kStep, 0.5, 0.02);
        CHECK_NEAR(rms(error.channel(1)) / kStep, 0.5, 0.02);
        QCOMPARE(peak(sound.channel(2)), 0.0);
        QCOMPARE(delivered("convert dithered.wav --as ambix --bits 24 -o again.wav").status, 0);
        CHECK_BELOW(errorDecibels(Master("again.wav").sound.view(), sound.view()), -500);
    }

    void fixedPointThatWouldClipIsRefusedAndTheRemedyWorks_data() {
        QTest::addColumn<QString>("command");
        QTest::newRow("ambix") << "convert --as ambix";
        QTest::newRow("n3d") << "convert --as n3d";
        QTest::newRow("binaural") << "render";
        QTest::newRow("speakers") << "render --to stereo";
    }
    void fixedPointThatWouldClipIsRefusedAndTheRemedyWorks() {
        QFETCH(QString, command);
        writeWave("loud.wav", fieldPeakingAt(9).view());
        QFile::remove(scratch("clipped.wav"));
        const Outcome refused = delivered(command + " loud.wav --bits 24 -o clipped.wav");
        QCOMPARE(refused.status, 1);
        CHECK_CONTAINS(refused.errors, "would be clipped. Limit its peaks with --ceiling -1");
        QVERIFY(!QFile::exists(scratch("clipped.wav")) && partFiles().isEmpty());
        QCOMPARE(delivered(command + " loud.wav --bits 24 --ceiling -1 -o clipped.wav").status, 0);
        CHECK_BELOW(slowTruePeakDecibels(Master("clipped.wav").sound.view()), -0.8);
        QCOMPARE(delivered(command + " loud.wav -o float.wav").status, 0);
        CHECK_ABOVE(slowTruePeakDecibels(Master("float.wav").sound.view()), 0);
    }

    void theHeadLockedPairGoesIntoItsOwnFile() {
        QCOMPARE(delivered("convert mix.wav --as ambix --split-head-locked -o split.wav").status, 0);
        const Master pair("split-head-locked.wav");
        CHECK_BELOW(errorDecibels(Master("split.wav").sound.view(), mix_.view().channelRange(0, 16)), -500);
        CHECK_BELOW(errorDecibels(pair.sound.view(), mix_.view().channelRange(16, 2)), -500);
        QCOMPARE(pair.bext.time_reference_low, kOneHour * kRate);
        CHECK_NEAR(pair.bext.loudness_value / 100.0, lufsOfFile("split-head-locked.wav"), 0.15);
        CHECK_BELOW(
            errorDecibels(converted({"split.wav", "--head-locked", "split-head-locked.wav"}, 18).view(),
                          mix_.view()),
            -500);
        QVERIFY(!delivered("convert mix.wav --as fuma --split-head-locked -o split.amb")
                     .errors.contains("is lost"));

        QFile::remove(scratch("split.wav"));
        QCOMPARE(periphonWith({"master", "mix.wav", "--split-head-locked", "-o", "split.wav"}).status, 1);
        QVERIFY(!QFile::exists(scratch("split.wav"))); // since the second name is taken
    }

    void aTargetIsOfWhatTheFileHolds() {
        QCOMPARE(delivered("convert mix.wav --as fuma --order 1 --target -30 -o field.amb").status, 0);
        CHECK_NEAR(loudnessByFfmpeg(converted({"field.amb"}).view()).integrated, -30, 0.15);
        CHECK_NEAR(Master("field.amb").bext.loudness_value / 100.0, -30, 0.06);
    }

    void aRenderReachesPlainLufs_data() {
        QTest::addColumn<QString>("options");
        QTest::addColumn<int>("channels");
        QTest::newRow("binaural") << "" << 2;
        QTest::newRow("5.1") << "--to 5.1" << 6;
        QTest::newRow("virtual") << "--to 7.1 --virtual-speakers" << 2;
    }
    void aRenderReachesPlainLufs() {
        QFETCH(QString, options);
        QFETCH(int, channels);
        QCOMPARE(delivered("render peaky.wav --bits 24 --target -12 -o heard.wav " + options).status, 0);
        const Master heard("heard.wav");
        QCOMPARE(heard.info.channels, channels);
        QCOMPARE(heard.info.frames, 2 * kRate);
        CHECK_NEAR(lufsOfFile("heard.wav"), -12, 0.15);
        CHECK_NEAR(heard.bext.loudness_value / 100.0, -12, 0.06);
        CHECK_NEAR(slowTruePeakDecibels(heard.sound.view()), -1, 0.15);
    }

    void virtualSpeakersAreEachFeedFromItsPlace() {
        QCOMPARE(delivered("render peaky.wav --to 5.0 --yaw 40 -o feeds.wav").status, 0);
        QCOMPARE(
            delivered("render peaky.wav --to 5.0 --yaw 40 --virtual-speakers --head kemar -o virtual.wav")
                .status,
            0);
        const AudioBuffer feeds = Master("feeds.wav").sound;
        AudioBuffer waves(64, feeds.frames());
        for (int channel = 0; const double azimuth : {30, -30, 0, 110, -110}) {
            waves = summed(waves, encode(feeds.channel(channel++), {Degrees(azimuth), 0_deg}, 7));
        }
        writeWave("waves.wav", waves.view());
        QCOMPARE(delivered("render waves.wav --format ambix --head kemar -o truth.wav").status, 0);
        CHECK_BELOW(errorDecibels(Master("virtual.wav").sound.view(), Master("truth.wav").sound.view()), -90);
    }

    void stemsAreOfOneLengthAndAddUpToTheMaster_data() {
        QTest::addColumn<QString>("options");
        QTest::newRow("at a target") << "master --target -9";
        QTest::newRow("through the mix's limiter") << "master --threshold -18 --ceiling -2";
        QTest::newRow("through both limiters") << "convert --as n3d --bits 24 --threshold -18 --ceiling -2";
    }
    void stemsAreOfOneLengthAndAddUpToTheMaster() {
        QFETCH(QString, options);
        writeWave("short.wav", fieldPeakingAt(-10).view().channelRange(0, 1).first(kRate / 4));
        writeBytes("stems.periphon", R"({"periphon_project": 3, "media": "peaky.wav", "turner": {"yaw": 30},
            "youtube_eq": "16k", "room": {"name": "booth", "wet": 0.4}, "stems": [
            {"file": "short.wav", "name": "../Fóley: 1", "azimuth": 90, "start": 2.5},
            {"file": "voice.wav", "mute": true}, {"file": "voice.wav", "head_locked": true, "gain": -20}]})");
        const Outcome outcome = delivered(options + " stems.periphon --order 2 --stems -o all.wav");
        QVERIFY2(outcome.status == 0, qPrintable(outcome.errors));
        const QStringList names = QDir(scratch("")).entryList({"all-*"});
        QCOMPARE(names, QStringList({"all-stem-00-recording.wav", "all-stem-01-Fóley-1.wav",
                                     "all-stem-03-voice.wav"}));
        const AudioBuffer whole = Master("all.wav").sound;
        AudioBuffer sum(11, whole.frames());
        for (const QString& name : names) {
            const AudioBuffer stem = Master(name).sound;
            QCOMPARE(stem.frames(), whole.frames());
            CHECK_ABOVE(peak(stem.channel(0)) + peak(stem.channel(9)), 0.01);
            sum = summed(sum, stem);
        }
        QCOMPARE(peak(Master(names[1]).sound.channel(0).first(2 * kRate)), 0.0);
        CHECK_BELOW(errorDecibels(sum.view(), whole.view()), -100);
    }

    void stemsEndWithThePictureInAFade() {
        writeBytes(
            "long.periphon",
            R"({"periphon_project": 3, "media": "film.mov", "order": 1, "stems": [{"file": "voice.wav"}]})");
        for (const QString command : {"convert --as ambix -o cut.wav", "master -o cut.wav",
                                      "render -o cut.wav", "export -o cut.mov"}) {
            CHECK_CONTAINS(delivered(command + " long.periphon").errors,
                           "ends with the picture, in a fade of 50 ms. That cuts off \"voice\"");
            const AudioBuffer sound =
                readSound(scratch(command.section(' ', -1)), command.startsWith("render") ? 2 : 4);
            QCOMPARE(sound.frames(), kRate);
            CHECK_BELOW(peak(sound.channel(0).last(24)), 0.01 * peak(sound.channel(0)));
            CHECK_NEAR(decibels(peak(sound.channel(0).last(3000)) / peak(sound.channel(0).subspan(9000))), 0,
                       0.1);
        }
        QCOMPARE(converted({"long.periphon", "--keep-overhang"}).frames(), 2 * kRate);
        writeBytes(
            "wet.periphon",
            R"({"periphon_project": 3, "media": "film.mov", "order": 1, "room": {"name": "hall", "wet": 0.5},
            "stems": [{"file": "voice.wav", "start": -1.1}]})");
        CHECK_CONTAINS(delivered("master wet.periphon -o cut.wav").errors, "cuts off the reverb's tail");
        const AudioBuffer ringing = converted({"wet.periphon", "--keep-overhang"});
        CHECK_ABOVE(peak(ringing.channel(0).subspan(kRate)), 1e-3);
        CHECK_BELOW(peak(ringing.channel(0).last(480)), 1e-4);
        QVERIFY(!periphonWith({"check", "long.periphon", "--json"}).output.contains("unequal-length"));

        writeBytes(
            "muted.periphon",
            R"({"periphon_project": 3, "media": "film.mov", "order": 1, "stems": [{"file": "voice.wav", "mute": true}]})");
        QVERIFY(!delivered("convert --as ambix -o cut.wav muted.periphon").errors.contains("fade"));
        QCOMPARE(Master("cut.wav").info.frames, kRate);
    }

    void aLongerRecordingIsCutOnlyByChoice() {
        const QStringList both{"film.mov", "--audio", "peaky.wav"};
        QCOMPARE(converted(both).frames(), 2 * kRate);
        CHECK_CONTAINS(delivered("master film.mov --audio peaky.wav -o cut.wav").errors,
                       "1.0 s after the picture");
        CHECK_CONTAINS(periphonWith(QStringList{"check"} + both).output, "deliver it with --cut-to-picture");
        QCOMPARE(converted(both + QStringList{"--cut-to-picture"}).frames(), kRate);
        const Outcome outcome = delivered("export film.mov --audio peaky.wav --cut-to-picture -o cut.mov");
        CHECK_CONTAINS(outcome.errors, "cuts off the recording");
        QVERIFY(!outcome.errors.contains("kept whole"));
        CHECK_NEAR(probed("cut.mov")["format"]["duration"].toString().toDouble(), 1, 1e-3);

        made("dubbed.mov",
             "-i film.mov -i peaky.wav -i voice.wav -map 0:v -map 1 -map 2 -c:v copy -c:a pcm_s24le");
        QCOMPARE(delivered("export dubbed.mov --for vlc --cut-to-picture -o cut.mov").status, 0);
        QCOMPARE(probed("cut.mov")["streams"][2]["channels"], 1);
        CHECK_NEAR(probed("cut.mov")["format"]["duration"].toString().toDouble(), 1, 1e-3);
    }
};

QTEST_GUILESS_MAIN(MastersTest)
#include "masters_test.moc"
