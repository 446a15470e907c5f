// Through real PortAudio and a real sound server, with every callback under the real-time guard.
#include "engine/base/trouble.h"
#include "engine/decode/binaural_decoder.h"
#include "engine/decode/speaker_decoder.h"
#include "engine/device/sound_output.h"
#include "engine/playback/player.h"
#include "engine/sphere/channel_format.h"
#include "hrir/heads.h"
#include "hrir/youtube_eq.h"
#include "tests/desk/jack_server.h"
#include "tests/desk/sound_server.h"
#include "tests/support/checks.h"
#include "tests/support/listener.h"
#include "tests/support/oracles.h"
#include "tests/support/realtime_guard.h"

#include <iostream>

#include <fcntl.h>
#include <sys/stat.h>

using namespace periphon;
using namespace periphon::test;
using State = OutputStatus::State;

namespace {

void loadTone(Player& player, int order, int blockFrames, int rate = kRate) {
    auto source = std::make_unique<MemorySource>(encode(sine(200, rate / 2, 0.25, 0, rate), {}, order),
                                                 FieldShape{order}, rate);
    auto deck = std::make_unique<Deck>(
        std::move(source),
        std::make_unique<BinauralDecoder>(designFor({}, order, kRate)->filters, blockFrames), Deck::Setup(),
        std::make_unique<Mixer>(
            Mixer::Setup{{order},
                         kRate,
                         youtubeEqFilters(order, kRate),
                         Panner::Setup{{}, {order}, roomFor({"room"}, kRate), LongConvolver::Pace::Live}},
            MixSettings()));
    deck->tap->setOpen(true);
    player.load(std::move(deck));
    player.setLooping(true);
    player.setPlaying(true);
}

bool toneIsHeard() {
    const Recorder recorder;
    return eventually([&] { return amplitudeAt(recorder.listen(0.1).channel(0), 200) > 0.05; });
}

bool clockRuns(const Player& player) {
    return eventually([&, lap = player.position().lap] { return player.position().lap > lap + 1; });
}

} // namespace

class SoundOutputTest : public QObject {
    Q_OBJECT

    SoundServer server_;

private slots:
    void cleanup() {
        server_.kill();
        QCOMPARE(RealtimeGuard::takeOffences(), 0);
    }

    void theGuardCatchesWhatItShould() {
        std::mutex mutex;
        const std::vector<std::function<void()>> sins{
            [] { noise(10); }, [&] { const std::lock_guard lock(mutex); }, [] { std::cout.write("\n", 1); }};
        for (const auto& sin : sins) {
            {
                const RealtimeGuard guard;
                sin();
            }
            CHECK_ABOVE(RealtimeGuard::takeOffences(), 0);
        }
    }

    void theCallbackNeverAllocatesOrLocks() {
        server_.start();
        Player player;
        SoundOutput output(player, {});
        const auto runAWhile = [&] {
            const int enough = RealtimeGuard::guardedCallbacks() + 40;
            return eventually([&] {
                player.collectGarbage();
                return RealtimeGuard::guardedCallbacks() > enough && player.isReady();
            });
        };
        for (const auto& [order, frames] : {std::pair{1, 128}, {3, 441}, {7, 64}, {2, 1024}}) {
            output.choose({"", frames});
            loadTone(player, order, frames, order == 3 ? 44100 : kRate);
            const std::vector<std::function<void()>> actions{
                [&] { player.look(Orientation::fromAngles(120_deg, 30_deg)); },
                [&, order = order, frames = frames] {
                    player.changeDecoder(std::make_unique<BinauralDecoder>(
                        designFor({Head::Kemar}, order, kRate)->filters, frames,
                        HeadphoneEq{-3, {{Biquad::Shape::Peak, 900, 1, 3}}, {noiseBuffer(2, 900), kRate}}));
                },
                [&, order = order] {
                    // Every way of feeding speakers, through a pair of them.
                    SpeakerRig rig = findRig(order == 1 ? "uhj" : "stereo");
                    rig.matrix.low = rig.matrix.all;
                    rig.matrix.crossoverHertz = 400;
                    if (order == 7) {
                        rig = {.speakers = {rig.speakers[0], {.isSubwoofer = true}}};
                    }
                    player.changeDecoder(std::make_unique<SpeakerDecoder>(
                        rig, designFeeds(rig, order, kRate), RoomTuning::of(rig),
                        SpeakerDecoder::Setup{kRate, 128, order == 2}));
                },
                [&] {
                    player.changeMix(
                        {{{70_deg}, {true}}, YoutubeEq::To16Kilohertz, {true, -30}, {}, {.wet = 0.5}});
                },
                [&] {
                    player.sharpen(kemarSharpening(1));
                    player.setListeningRoom(std::make_unique<ListeningRoom>(
                        synthesiseRoom(kListeningRooms[2], kRate), 1, 1, kRate, LongConvolver::Pace::Live));
                },
                [&] { player.emphasise({.isFocused = true}); },
                [&] { player.emphasise({}); },
                [&] {
                    player.sharpen(nullptr);
                    player.setListeningRoom(nullptr);
                },
                [&] { player.setGain(30); },
                [&] { player.setPlaying(false); },
                [&] { player.seek(0.45); },
                [&] { player.setPlaying(true); },
                [&] { player.look({}); },
                [&] { player.setLooping(false); },
                [&] { player.setGain(1); }};
            QVERIFY(runAWhile());
            for (const auto& action : actions) {
                action();
                QVERIFY(runAWhile());
            }
        }
        CHECK_ABOVE(player.health().limitedBlocks, 0);
        QCOMPARE(RealtimeGuard::takeOffences(), 0);
    }

    void norDoALiveInputAndASwitchOfRenders() {
        const auto ring = std::make_shared<InputRing>(4);
        LiveReader live(ring, toAmbix({SoundFormat::Fuma}, 4), kRate);
        Mixer first({{1}}, {});
        std::vector<std::unique_ptr<Mixer>> finished;
        finished.push_back(std::make_unique<Mixer>(Mixer::Setup{{1}}, MixSettings()));
        MixSwitch mixSwitch({1}, std::move(finished), kRate);
        StemSolo solo;
        solo.addInput(1, 4, kRate);
        const SoloedStems soloed{1};
        AudioBuffer block(8, 128);
        AudioBuffer heard(4, 128);
        {
            const RealtimeGuard guard;
            for (int turn = 0; turn < 200; ++turn) {
                ring->write(turn / 20 == 4 ? 0 : 128, [](int /*frame*/, int /*channel*/) { return 0.1F; });
                live.read(block.view(), Clock::now());
                solo.process(block.view(), soloed, true);
                mixSwitch.process(first, {turn / 50 % 2}, {128L * turn}, block.view(), heard.view());
            }
        }
        QCOMPARE(live.dropouts(), 1);
        QCOMPARE(RealtimeGuard::takeOffences(), 0);
    }

    void withNoDeviceTheClockRunsAndSoundComesWhenOneDoes() {
        Player player;
        loadTone(player, 1, 128);
        const SoundOutput output(player, {"desk"});
        QVERIFY(eventually([&] { return output.status().state == State::Silent; }));
        CHECK_CONTAINS(output.status().problem.c_str(), "device");
        QVERIFY(clockRuns(player));
        server_.start();
        QVERIFY(toneIsHeard());
        QCOMPARE(output.status().device, "desk");
    }

    void soundReturnsAfterTheServerDies() {
        server_.start();
        Player player;
        loadTone(player, 1, 128);
        const SoundOutput output(player, {"desk"});
        QVERIFY(toneIsHeard());
        server_.kill();
        QVERIFY(eventually([&] { return output.status().state == State::Silent; }));
        QVERIFY(clockRuns(player));
        server_.start();
        QVERIFY(toneIsHeard());
        QVERIFY(eventually([&] { return output.status().state == State::Sounding; }));
    }

    void soundOnJackReturnsAfterItsServerStops() {
        JackServer jack;
        Player player;
        loadTone(player, 1, 128);
        const SoundOutput output(player, {"system"});
        for (int life = 0; life < 2; ++life) {
            QVERIFY(eventually([] {
                return run("jack_lsp", {"-c", "system:playback_2"}).output.contains("Periphon-out:out_2");
            }));
            run("jack_rec", {"-f", scratch("jack.wav"), "-d", "1", "-b", "32", "Periphon-out:out_1"});
            CHECK_ABOVE(amplitudeAt(readSound(scratch("jack.wav"), 1).channel(0).first(kRate / 10), 200),
                        0.05);
            jack.stop();
            QVERIFY(eventually([&] { return output.status().state == State::Silent; }) && clockRuns(player));
            jack.start();
        }
    }

    // JACK rewrites the backslash, so this server's socket is not where its name suggests.
    void jackIsFoundWhateverItsSocketIsCalled() {
        const JackServer jack("studio\\");
        const DeviceList list;
        QCOMPARE(list.find("system").system, DeviceInfo::kJack);
        QCOMPARE(list.find("system").channels, 2);
    }

    // Berkeley DB reads its settings as JACK's database opens. A pipe in their place hangs it, as a lock
    // does.
    void aLockedJackDatabaseIsNamedAndOtherDevicesPlay() {
        struct stat ours {};
        struct stat parents {};
        if (stat("/dev/shm", &ours) != 0 ||
            stat(qPrintable(QString("/proc/%1/root/dev/shm").arg(getppid())), &parents) != 0 ||
            ours.st_dev == parents.st_dev) {
            QSKIP("Other programs share JACK's database; see tests/apart.");
        }
        server_.start();
        const JackServer jack;
        const QByteArray pipe = QString("/dev/shm/jack_db-%1/DB_CONFIG").arg(getuid()).toUtf8();
        QCOMPARE(mkfifo(pipe, 0600), 0);
        auto unlock = qScopeGuard([&] {
            const int writer = open(pipe, O_RDWR);
            unlink(pipe);
            close(writer);
        });
        Player player;
        loadTone(player, 1, 128);
        SoundOutput output(player, {"desk"});
        QVERIFY(toneIsHeard());
        output.choose({"system"});
        QVERIFY(eventually([&] { return output.status().problem.find("database") != std::string::npos; }));
        { const auto unlockNow = std::move(unlock); }
        QVERIFY(eventually([&] { return output.status().device == "system"; }));
    }

    void aCardIsKnownUnderAnotherNumberAndNoneStandsInForTheDefault() {
        const std::vector<DeviceInfo> devices{{"HDA: HDMI 0 (hw:0,3)"}, {"Box: USB Audio (hw:2,0)"}};
        QCOMPARE(findDevice(devices, "Box: USB Audio (hw:1,0)"), devices[1]);
        QVERIFY_THROWS_EXCEPTION(InputError, findDevice(devices, "hw:1,0"));
        QVERIFY_THROWS_EXCEPTION(InputError, findDevice(devices, ""));
    }

    void soundReturnsAfterTheServerHangs() {
        server_.start();
        Player player;
        loadTone(player, 1, 128);
        const SoundOutput output(player, {"desk"});
        QVERIFY(toneIsHeard());
        server_.freeze();
        QVERIFY(eventually([&] { return output.status().state == State::Silent; }));
        for (int turn = 0; turn < 4; ++turn) { // until closing the stream has hung as well
            QVERIFY(clockRuns(player));
        }
        server_.thaw();
        QVERIFY(toneIsHeard());
    }

    void dropoutsAreCounted() {
        struct Dawdler : OutputSource {
            std::atomic<bool> dawdle = false;
            void pull(AudioView out, int /*sampleRate*/, Clock::time_point /*heardAt*/) override {
                silence(out);
                for (const auto end = after(Clock::now(), dawdle.exchange(false) ? 0.15 : 0);
                     Clock::now() < end;) {
                }
            }
        } source;
        server_.start();
        const Recorder recorder;
        const SoundOutput output(source, {});
        QVERIFY(eventually([enough = RealtimeGuard::guardedCallbacks() + 200] {
            return RealtimeGuard::guardedCallbacks() > enough;
        }));
        const int before = output.status().dropouts;
        source.dawdle = true;
        QVERIFY(eventually([&] { return output.status().dropouts > before; }));
    }
};

QTEST_GUILESS_MAIN(SoundOutputTest)
#include "sound_output_test.moc"
