// The real program, as scripts use it: with no display and no sound device.
#include "hrir/youtube_head.h"
#include "tests/desk/sound_server.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/forge.h"
#include "tests/support/format_oracles.h"
#include "tests/support/program.h"

#include <random>

using namespace periphon;
using namespace periphon::test;

namespace {

AudioBuffer render(const QStringList& arguments) {
    const Outcome outcome = periphonWith(QStringList{"render", "-o", "out.wav", "--force"} + arguments);
    return outcome.status == 0 ? readSound(scratch("out.wav"), 2) : AudioBuffer();
}

QJsonObject infoOf(const QStringList& arguments) {
    return jsonOf(QStringList{"info"} + arguments);
}

} // namespace

class CommandLineTest : public QObject {
    Q_OBJECT

    SoundServer server_;
    QString tones_ = writeSound("tones.wav", toneBuffer(4, 4410, 44100).view(), "-c:a pcm_s24le", 44100);

private slots:
    void initTestCase() {
        for (const char* variable : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"}) {
            qunsetenv(variable);
        }
    }

    void renderEqualsPlainConvolutionWithYoutubesFilters() {
        if (!hasYoutubeHead()) {
            QSKIP("This build has no YouTube head.");
        }
        std::mt19937 random(1);
        const auto anyAngle = [&] { return static_cast<double>(random() % 36000) / 100 - 180; };
        double worst = -INFINITY;
        for (int order = 1; order <= 3; ++order) {
            const QString published = realFile(QString("heads/youtube-order%1.wav").arg(order));
            const AudioBuffer filters = published.isEmpty() ? youtubeAmbinaural(order, kRate).left
                                                            : readSound(published, channelsOfOrder(order));
            for (int pose = 0; pose < 6; ++pose) {
                const Samples mono = noise(5000, pose);
                const Direction project{Degrees(anyAngle()), Degrees(anyAngle() / 2)};
                const auto [yaw, pitch, roll] =
                    pose == 0 ? std::array<double, 3>{}
                              : std::array{anyAngle(), pose == 1 ? 90 : anyAngle(), anyAngle()};
                const AudioBuffer ears =
                    render({writeSound("source.wav", encode(mono, project, order).view()), "--head",
                            "youtube", "--yaw", QString::number(yaw), "--pitch", QString::number(pitch),
                            "--roll", QString::number(roll)});
                const AudioBuffer heard = encode(mono, asHeard(project, yaw, pitch, roll), order);
                const double error =
                    errorDecibels(ears.view(), throughSymmetricHead(heard.view(), filters.view()).view());
                CHECK_BELOW(error, -90);
                worst = std::max(worst, error);
            }
        }
        qInfo("worst error: %.1f dB", worst);
    }

    void renderKeepsRateAndLengthAndNeverClips() {
        const QString loud = writeSound("loud.wav", encode(sine(1000, 12345, 4, 0, 44100), {}, 2).view(),
                                        "-c:a pcm_f32le", 44100);
        const AudioBuffer ears = render({loud});
        QCOMPARE(ears.frames(), 12345);
        CHECK_ABOVE(peak(ears.channel(0)), 1.5);
        QCOMPARE(run("ffprobe", {"-v", "error", "-show_entries", "stream=codec_name,sample_rate,channels",
                                 "-of", "csv=p=0", "out.wav"})
                     .output.trimmed(),
                 "pcm_f32le,44100,2");
    }

    void aLowerOrderIsTheFirstChannels() {
        const AudioBuffer field = noiseBuffer(25, 3000);
        const AudioBuffer lowered = render(
            {writeSound("fourth.wav", field.view()), "--format", "ambix", "--order", "1", "--yaw", "22,5"});
        CHECK_BELOW(
            errorDecibels(lowered.view(), render({writeSound("first.wav", field.view().channelRange(0, 4)),
                                                  "--format=ambix", "--yaw=22.5"})
                                              .view()),
            -110);
    }

    void oneFieldRendersTheSameFromEveryLosslessForm() {
        const QStringList look{"--yaw", "70", "--pitch", "-25", "--roll", "10"};
        const AudioBuffer field = without(ambixScene(2), {6}); // TBE has no R
        const QString ambix = writeWave("field.wav", field.view());
        const AudioBuffer expected = render(look + QStringList{ambix});
        AudioBuffer identity(9, 9);
        QList<QStringList> forms{
            {writeWave("fuma.amb", without(fumaScene("WXYZRSTUV"), {4}).view(), {}, true)},
            {writeWave("tbe.wav", scene(tbeGains).view())},
            {writeSound("tbe.flac", scene(tbeGains).view(), "-sample_fmt s32")},
            {writeWave("n3d.wav",
                       without(scene([](const Direction& direction) { return n3dGains(direction, 2); }), {6})
                           .view()),
             "--format", "N3D"}};
        for (int channel = 0; channel < 9; ++channel) {
            identity.channel(channel)[channel] = 1;
            writeWave(QString("split.%1.wav").arg(channel + 1), field.view().channelRange(channel, 1));
        }
        forms << QStringList{"split.1.wav"}
              << QStringList{writeExtendedCaf("extended.caf", field.view(), identity.view())};
        for (const char* name : {"field.w64", "field.caf", "field.mov", "field.mkv"}) {
            forms << QStringList{writeSound(name, field.view(), "-c:a pcm_s24le")};
        }
        for (const QString format : {"ambix", "n3d", "fuma", "tbe"}) {
            QCOMPARE(periphonWith({"convert", ambix, "-o", "as-" + format + ".wav", "--as", format}).status,
                     0);
            forms << QStringList{"as-" + format + ".wav"};
        }
        double worst = -INFINITY;
        for (const QStringList& form : forms) {
            const double error = errorDecibels(render(look + form).view(), expected.view());
            QVERIFY2(error < -80, qPrintable(form.first()));
            worst = std::max(worst, error);
        }
        qInfo("worst of %lld forms: %.1f dB", forms.size(), worst);
    }

    void lookingBackSwapsTheFieldButNotTheHeadLockedPair() {
        const AudioBuffer pair = noiseBuffer(2, 9000, 3);
        const AudioBuffer left = encode(noise(9000, 8), {90_deg, 0_deg}, 1);
        const QString six = writeSound("six.mov", stacked(left.view(), pair.view()).view());
        const AudioBuffer pairAlone =
            render({writeWave("pair.wav", stacked(AudioBuffer(4, 9000).view(), pair.view()).view())});
        const auto onset =
            std::ranges::find_if(pairAlone.channel(0), [](float sample) { return sample != 0; }) -
            pairAlone.channel(0).begin();
        CHECK_BELOW(errorDecibels(pairAlone.view().from(static_cast<int>(onset)),
                                  pair.view().first(9000 - static_cast<int>(onset))),
                    -130);
        for (const int yaw : {0, 180}) {
            AudioBuffer ears = render({six, "--yaw", QString::number(yaw)});
            for (int ear = 0; ear < 2; ++ear) {
                addScaled(pairAlone.channel(ear), -1, ears.channel(ear));
            }
            CHECK_ABOVE(balanceDecibels(ears.view()) * (yaw == 0 ? 1 : -1), 6);
            CHECK_BELOW(
                errorDecibels(
                    ears.view(),
                    render({writeWave("left.wav", left.view()), "--yaw", QString::number(yaw)}).view()),
                -100);
        }
    }

    void convertSaysWhatItLosesAndRefusesWhatItCannotDo() {
        const QString third = writeWave("third.wav", ambixScene(3).view());
        const Outcome lowered =
            periphonWith({"convert", third, "-o", "flat.amb", "--as", "fuma-horizontal", "--order", "2"});
        QCOMPARE(lowered.status, 0);
        CHECK_CONTAINS(lowered.errors, "above 2nd order is lost");
        CHECK_CONTAINS(lowered.errors, "no height");
        QCOMPARE(infoOf({"flat.amb"}).value("audio")["channels"], 5);
        for (const auto& [line, status] : {std::pair{"flat.amb -o x.wav --as ambix --order 3", 1},
                                           {"third.wav -o x.flac --as n3d", 1},
                                           {"third.wav -o third.wav --as n3d --force", 1},
                                           {"third.wav -o x.wav --as tbe --order 3", 2},
                                           {"third.wav -o x.wav --as mp3", 2},
                                           {"third.wav -o x.wav", 2}}) {
            QCOMPARE(periphonWith(("convert " + QString(line)).split(' ')).status, status);
        }
        QCOMPARE(QDir(scratch("")).entryList(QStringList{"x.*"}) + partFiles(), QStringList());
    }

    void theFiltersWrittenAreThoseHeard() {
        const AudioBuffer field = noiseBuffer(9, 2000);
        for (const QStringList& head : {QStringList{"--head", "kemar"},
                                        {"--method", "rings", "--head-eq", "none"},
                                        {"--head", hasYoutubeHead() ? "youtube" : "auto"}}) {
            QCOMPARE(
                periphonWith(QStringList{"filters", "--order", "2", "-o", "filters.wav", "--force"} + head)
                    .status,
                0);
            const AudioBuffer filters = readSound(scratch("filters.wav"), 18);
            const AudioBuffer ears =
                render(head + QStringList{writeWave("noise.wav", field.view()), "--format", "ambix"});
            for (int ear = 0; ear < 2; ++ear) {
                const Samples expected =
                    convolveAndSum(field.view(), {filters.channel(ear).data(), 9, filters.frames(),
                                                  2 * filters.view().stride()});
                CHECK_BELOW(errorDecibels(ears.view().channelRange(ear, 1), {expected.data(), 1, 2000, 0}),
                            -100);
            }
        }
    }

    void renderToSpeakersIsInWavOrderAndSaysSo() {
        const QString project = writeWave("side.wav", encode(noise(4000), {20_deg, 0_deg}, 3).view());
        QCOMPARE(periphonWith({"render", project, "-o", "seven.wav", "--to", "7.1", "--yaw", "-90"}).status,
                 0);
        QCOMPARE(run("ffprobe",
                     {"-v", "error", "-show_entries", "stream=channel_layout", "-of", "csv=p=0", "seven.wav"})
                     .output.trimmed(),
                 "7.1");
        const AudioBuffer feeds = readSound(scratch("seven.wav"), 8);
        for (const int other : {0, 1, 2, 3, 4, 5, 7}) {
            CHECK_ABOVE(rms(feeds.channel(6)), rms(feeds.channel(other)));
        }
        writeBytes("room.txt", "30 0\n-30 0\n");
        QCOMPARE(periphonWith({"render", project, "-o", "room.txt", "--to", "room.txt", "--force"}).status,
                 1);
        QCOMPARE(periphonWith({"render", project, "-o", "y.wav", "--to", "gone.txt"}).status, 1);
        QCOMPARE(periphonWith({"render", project, "-o", "y.wav", "--to", "9.1"}).status, 2);
    }

    void theDemoRendersAtAComfortableLevel() {
        const AudioBuffer ears = render({"--demo"});
        QCOMPARE(ears.frames(), 24 * kRate);
        CHECK_BELOW(peak(ears.channel(0)), 0.7);
        CHECK_NEAR(decibels(rms(ears.channel(0))), -23, 3);
    }

    void awkwardNamesPlay() {
        const AudioBuffer expected = render({tones_});
        for (const char* name : {"é à ü 音.wav", "100%d.wav", "-take.wav", "http:take.wav", "a'b\"$c.wav"}) {
            writeBytes(name, readBytes(tones_));
            CHECK_BELOW(errorDecibels(render({name}).view(), expected.view()), -110);
        }
    }

    void outputsAreReplacedOnlyWhenForcedAndInputsNever() {
        writeBytes("kept.wav", "precious");
        const Outcome refused = periphonWith({"render", tones_, "-o", "kept.wav"});
        QCOMPARE(refused.status, 1);
        CHECK_CONTAINS(refused.errors, "--force");
        QCOMPARE(
            periphonWith({"render", writeBytes("bad.wav", "rubbish"), "-o", "kept.wav", "--force"}).status,
            1);
        QCOMPARE(readBytes(scratch("kept.wav")), "precious");

        const QFile::Permissions onlyMine = QFile::ReadOwner | QFile::WriteOwner;
        QFile::setPermissions(scratch("kept.wav"), onlyMine);
        QCOMPARE(periphonWith({"render", tones_, "-o", "kept.wav", "--force"}).status, 0);
        QVERIFY(!QFile::permissions(scratch("kept.wav")).testFlag(QFile::ReadOther));

        const QByteArray input = readBytes(tones_);
        QFile::link(tones_, scratch("link.wav"));
        QCOMPARE(periphonWith({"render", tones_, "-o", "link.wav", "--force"}).status, 1);
        QCOMPARE(readBytes(tones_), input);
        CHECK_CONTAINS(periphonWith({"render", tones_, "-o", "no/such/folder.wav"}).errors,
                       "cannot be written");
        QCOMPARE(partFiles(), QStringList());
    }

    void aRenderThatIsCutShortLeavesNothing() {
        const QString file = scratch("long.mka");
        ffmpeg({"-f", "lavfi", "-i", "anoisesrc=d=20", "-af", "pan=quad|c0=c0", scratch("short.flac")});
        ffmpeg({"-stream_loop", "60", "-i", scratch("short.flac"), "-c", "copy", file});
        for (const int signal : {SIGINT, SIGHUP, 0}) {
            std::signal(SIGHUP, SIG_DFL); // in case the tests run under nohup
            Daemon decoderChoice;
            decoderChoice.start(PERIPHON_PROGRAM, {"render", file, "-o", scratch("cancelled.wav")});
            QVERIFY(eventually(
                [] { return !partFiles().isEmpty() && QFileInfo(scratch(partFiles().first())).size() > 0; }));
            if (signal != 0) {
                decoderChoice.end(signal);
            } else { // a new bounce begins
                QFile::resize(file, 100);
                QVERIFY(decoderChoice.waitForFinished());
                CHECK_CONTAINS(QString(decoderChoice.readAllStandardError()), "written over");
            }
            QCOMPARE(decoderChoice.exitCode(), 1);
            QCOMPARE(partFiles(), QStringList());
            QVERIFY(!QFileInfo::exists(scratch("cancelled.wav")));
        }
    }

    void infoHasItsKeys() {
        ffmpeg({"-f", "lavfi", "-i", "color=s=128x64:d=2", scratch("silent.mp4")});
        const QJsonObject info = infoOf({"silent.mp4", "--audio", tones_});
        QCOMPARE(info["duration"], 2);
        const QJsonObject expected{{"audio", QJsonObject{{"format", "ambix"},
                                                         {"layout", QJsonValue::Null},
                                                         {"order", 1},
                                                         {"channels", 4},
                                                         {"sample_rate", 44100},
                                                         {"head_locked", false},
                                                         {"guessed", true}}},
                                   {"video", QJsonObject{{"width", 128},
                                                         {"height", 64},
                                                         {"projection", "equirectangular"},
                                                         {"stereo", "mono"}}}};
        for (const QString& part : expected.keys()) {
            for (const QString& key : expected[part].toObject().keys()) {
                QCOMPARE(info[part][key], expected[part][key]);
            }
        }
        QVERIFY(infoOf({tones_})["video"].isNull());
        QCOMPARE(infoOf({tones_, "--format", "quad"}).value("audio")["layout"], "quad");
        const QJsonObject silent = infoOf({"silent.mp4"});
        QVERIFY(silent["audio"].isNull());
        QCOMPARE(silent["warnings"][0]["code"], "no-sound");
    }

    void badInputNamesTheFileAndTheCause() {
        writeBytes("empty.wav", "");
        writeBytes("letter.mp4", "Dear all, the cut is attached.");
        writeBytes("list.ffconcat", "ffconcat version 1.0\nfile tones.wav\n");
        writeSound("odd.wav", toneBuffer(17, 100).view());
        QDir(scratch("")).mkdir("folder");
        for (const auto& [name, cause] : {std::pair{"missing.wav", "does not exist"},
                                          {"empty.wav", "is empty"},
                                          {"letter.mp4", "damaged"},
                                          {"list.ffconcat", "playlist"},
                                          {"odd.wav", "17 channels"},
                                          {"folder", "is a folder"}}) {
            const Outcome outcome = periphonWith({"info", name});
            QCOMPARE(outcome.status, 1);
            CHECK_CONTAINS(outcome.errors, name);
            CHECK_CONTAINS(outcome.errors, cause);
            QCOMPARE(outcome.errors.count('\n'), 1);
        }
    }

    void wrongUsageIsStatusTwo() {
        for (const QString line :
             {"--nonsense", "render", "render tones.wav", "render tones.wav -o x.wav --yaw left",
              "render tones.wav -o x.wav --yaw nan", "render tones.wav -o x.wav --order 8", "info a b",
              "info", "tones.wav --demo", "info tones.wav --format b", "info tones.wav --track 0",
              "info tones.wav --offset soon", "--buffer 1"}) {
            const Outcome outcome = periphonWith(line.split(' '));
            QCOMPARE(outcome.status, 2);
            CHECK_CONTAINS(outcome.errors, "--help");
        }
    }

    void helpAndVersionNeedNothing() {
        CHECK_CONTAINS(periphonWith({"--help"}).output, "render");
        CHECK_CONTAINS(periphonWith({"render", "--help"}).output, "--yaw");
        QVERIFY(periphonWith({"--version"}).output.startsWith("periphon 0."));
    }

    void thePlayerSaysWhenThereIsNoDisplay() {
        const Outcome outcome = periphonWith({tones_});
        QCOMPARE(outcome.status, 1);
        CHECK_CONTAINS(outcome.errors, "no display");
    }

    void devicesAreListedWithoutChatter() {
        const Outcome none = periphonWith({"devices"});
        QCOMPARE(none.status, 0);
        QCOMPARE(none.errors, "");
        server_.start();
        const Outcome some = periphonWith({"devices"});
        CHECK_CONTAINS(some.output, "desk");
        QCOMPARE(some.errors, "");
    }
};

QTEST_GUILESS_MAIN(CommandLineTest)
#include "command_line_test.moc"
