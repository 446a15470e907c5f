// What the application keeps and works out, apart from any window.
#include "app/background.h"
#include "app/demo/demo_sound.h"
#include "app/demo/score.h"
#include "app/features/audition/daw_choice.h"
#include "app/features/monitor/monitor_settings.h"
#include "app/features/tracking/tracker_settings.h"
#include "app/programme/programme.h"
#include "app/project/choice_text.h"
#include "app/session/clock_text.h"
#include "app/session/settings.h"
#include "app/window/main_window.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

using namespace periphon;
using namespace periphon::test;

class StateTest : public QObject {
    Q_OBJECT

private slots:
    void theBufferIsAutomaticUnlessOneWasChosen() {
        Settings settings(scratch("buffers.ini"));
        storeAutomaticBuffer(settings, "Box: USB/Audio", 512);
        QCOMPARE(storedDevice(settings), DeviceChoice{.automaticFrom = 128});
        storeDeviceName(settings, "Box: USB/Audio");
        QCOMPARE(storedDevice(settings).automaticFrom, 512);
        storeBufferFrames(settings, 128);
        QCOMPARE(storedDevice(settings), (DeviceChoice{"Box: USB/Audio", 128}));
        storeBufferFrames(settings, std::nullopt);
        QCOMPARE(storedDevice(settings).automaticFrom, 512);
    }

    void settingsOfVersionOneOpenWhole() {
        const Settings settings(writeBytes(
            "one.ini", readBytes(PERIPHON_SOURCE_DIR "/tests/app/samples/settings-version-1.ini")));
        QCOMPARE(storedVolumePercent(settings), 80);
        const RoomTuning tuning{{{2.5, -1.5}, {2, 0, true}}, {3, 0}, true, 100, "12345"};
        QCOMPARE(storedDecoderChoice(settings),
                 (DecoderChoice{.speakers = "/rooms/two.txt",
                                .head = {Head::File, "/heads/mine.sofa", Method::Rings, HeadEq::None, true},
                                .headphoneEq = "/heads/phones.txt",
                                .tuning = tuning}));
        QCOMPARE(storedDevice(settings), (DeviceChoice{"USB Audio: - (hw:1,0)", 256}));
        QCOMPARE(storedTrackerChoice(settings).setup, TrackerSetup());
        QVERIFY(settings.looping());
        QCOMPARE(settings.value(MainWindow::kGeometryKey).toByteArray(), QByteArray::fromHex("01d9d0cb0003"));
        QCOMPARE(settings.recentFiles().size(), 2);
        QCOMPARE(settings.recentFiles()[0].media, "/films/Été, final.mp4");
        QCOMPARE(settings.recentFiles()[0].audio, "/films/mix 2.wav");
    }

    void theStoredTrackerOpensWhole() {
        const TrackerChoice choice = storedTrackerChoice(Settings(
            writeBytes("tracker.ini",
                       readBytes(PERIPHON_SOURCE_DIR "/tests/app/samples/settings-version-1-tracker.ini"))));
        QCOMPARE(choice.setup,
                 (TrackerSetup{{TrackerSpec::Kind::Bluetooth, "98:D3:31:00:00:01"}, "0000", true}));
        QCOMPARE(choice.target, (PoseTarget{PoseTarget::Form::Sparta, "studio.local", 9000}));
        QVERIFY(choice.turnsPicture && choice.turnsSpeakers);
    }

    void choicesOfVersionOneOpenWhole() {
        const FileMemory memory(
            writeBytes("files.ini", readBytes(PERIPHON_SOURCE_DIR "/tests/app/samples/files-version-1.ini")));
        const MediaRequest recalled = memory.recall({"/films/trailer.mov", "/films/mix 2.wav"});
        QCOMPARE(recalled.sound, (SoundChoice{ChannelInterpretation{SoundFormat::Fuma, true}, {2, 1}}));
        QCOMPARE(recalled.picture, (PictureChoice{Projection::EquiAngular, Stereo::TopBottom, Eye::Right}));
        QCOMPARE(recalled.offset, (Offset{-1.5, true}));
        QCOMPARE(memory.recall({"/films/other.mov"}), MediaRequest{"/films/other.mov"});
    }

    void theStoredMetersTurnAndDawOpenWhole() {
        const auto sample = [](const QString& name) {
            return writeBytes(name, readBytes(PERIPHON_SOURCE_DIR "/tests/app/samples/" + name));
        };
        const MeterChoice choice = Settings(sample("settings-version-1-meters.ini")).meterChoice();
        QCOMPARE(choice.radarBand, (FrequencyBand{300, 4000}));
        QCOMPARE((std::array{choice.radarOpacity, choice.radarRangeDecibels, choice.meterRangeDecibels,
                             choice.targetLoudness}),
                 (std::array{0.5, 30.0, 36.0, -18.0}));
        QCOMPARE(storedDawChoice(Settings(sample("settings-version-1-daw.ini"))),
                 (DawChoice{.input = {"hw:Loopback,1", 9, ChannelInterpretation{SoundFormat::Fuma}},
                            .offset = {-2, true}}));
        QCOMPARE(FileMemory(sample("files-version-1-turn.ini"))
                     .recallTurn({"/films/trailer.mov", "/films/mix 2.wav"}),
                 (Turn{{30_deg, -2.5_deg}, {false, true, true}}));
    }

    void onlyWhatChangesIsStored() {
        Settings settings(scratch("changes.ini"));
        const DawChoice forThisRun{.input = {"hw:Loopback,1", 9}};
        storeChanges(settings, forThisRun, {.input = forThisRun.input, .offset = {2, true}});
        QCOMPARE(storedDawChoice(settings), (DawChoice{.offset = {2, true}}));
        settings.storeChanges(MeterChoice(), {.targetLoudness = -14}); // as two windows would
        settings.storeChanges(MeterChoice(), {.radarOpacity = 0.25});
        QCOMPARE(settings.meterChoice().targetLoudness, -14);
        QCOMPARE(settings.meterChoice().radarOpacity, 0.25);
    }

    void aChoiceHoldsUntilItNoLongerFitsTheFile() {
        const FileMemory memory(scratch("choices.ini"));
        const std::filesystem::path mix = toPath(writeSound("[mix], 100% é.wav", toneBuffer(4, 100).view()));
        memory.remember(mix, SoundChoice{ChannelInterpretation{SoundFormat::AFormat}});
        QCOMPARE(Programme({{mix}}, memory).describeSound(), "A-format");
        QCOMPARE(Programme({.request = {mix}, .recalls = false}, memory).describeSound(), "1st-order ambiX");
        writeSound("[mix], 100% é.wav", toneBuffer(9, 100).view());
        QCOMPARE(Programme({{mix}}, memory).describeSound(), "2nd-order ambiX");
        memory.remember(mix, SoundChoice());
        QCOMPARE(readBytes(scratch("choices.ini")), "[General]\nversion=2\n");
    }

    void offsetsReadAsPeopleTypeThem() {
        for (const char* text : {"-40", "-40ms", " -40 MS", "−0,04 s"}) {
            QCOMPARE(offsetFromText(text), Offset{-40});
        }
        QCOMPARE(offsetFromText("+2 frames"), (Offset{2, true}));
        for (const char* text : {"", "soon", "1e99", "1.2.3f", "99999999999"}) {
            QVERIFY2(!offsetFromText(text), text);
        }
    }

    void senselessSettingsReadAsDefaults() {
        const Settings settings(
            writeBytes("bad.ini", "[sound]\nvolume=9000\nbuffer=-1\nhead=\xff\xfe\n[[[\n"));
        QCOMPARE(storedVolumePercent(settings), 100);
        QCOMPARE(storedDevice(settings), DeviceChoice{.automaticFrom = 128});
        QCOMPARE(storedDecoderChoice(settings).head.head, Head::Auto);
    }

    void recentFilesAreNewestFirstWithNoRepeats() {
        Settings settings(scratch("recent.ini"));
        for (int index = 0; index < 15; ++index) {
            settings.addRecentFile({QString::number(index)});
        }
        settings.addRecentFile({"12"});
        QStringList names;
        for (const Settings::Recent& file : settings.recentFiles()) {
            names << file.media;
        }
        QCOMPARE(names.join(' '), "12 14 13 11 10 9 8 7 6 5");
    }

    void workThatEndsAtOnceIsHeardOfExactlyOnce() {
        constexpr int kJobs = 20'000;
        QObject context;
        int heard = 0;
        for (int job = 0; job < kJobs; ++job) {
            whenDone(inBackground([] { return 1; }), &context, [&](int result) { heard += result; });
            whenDone(inBackground([] { return 1; }), std::make_unique<QObject>().get(),
                     [&](int result) { heard += result; });
            QCoreApplication::processEvents();
            QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
        }
        QTRY_COMPARE_WITH_TIMEOUT(heard, kJobs, 30'000);
    }

    void timecodeCountsFrames() {
        for (int frame = 0; frame < 100'000; frame += 7) {
            QCOMPARE(frameAt(frame * 1001.0 / 24000, 24000.0 / 1001), frame);
        }
        QCOMPARE(clockText(59.9), "0:59");
        QCOMPARE(clockText(3605), "1:00:05");
    }

    void theDemosClickComesFromTheLighthouseAsItFlashes() {
        const auto sound = demo::openSound();
        const int flash = static_cast<int>(demo::notesOf(demo::Thing::Lighthouse).front().start * kRate);
        sound->seek(flash - 480);
        const AudioBuffer field = readAll(*sound, 960);
        const auto level = [&](int acn, int first) {
            return amplitudeAt(field.channel(acn).subspan(first, 480), 1760);
        };
        CHECK_ABOVE(level(0, 480), 10 * level(0, 0));
        CHECK_NEAR(level(3, 480) / level(0, 480), std::cos((9_deg).radians()), 0.05);
        CHECK_BELOW(level(1, 480) / level(0, 480), 0.1);
    }

    void theFireflyCirclesAndPassesOverhead() {
        double highest = 0;
        double turned = 0;
        for (int step = 0; step < 2400; ++step) {
            const Direction now = demo::directionOf(demo::Thing::Firefly, step / 100.0);
            const Direction next = demo::directionOf(demo::Thing::Firefly, (step + 1) / 100.0);
            CHECK_BELOW(angleBetween(now, next).value(), 0.6);
            highest = std::max(highest, now.elevation.value());
            turned += step < 1200 ? (next.azimuth - now.azimuth).wrapped().value() : 0;
        }
        CHECK_NEAR(highest, 90, 0.5);
        CHECK_NEAR(turned, 360, 0.5);
    }
};

QTEST_GUILESS_MAIN(StateTest)
#include "state_test.moc"
