#include "engine/dsp/biquad.h"
#include "engine/dsp/levels.h"
#include "engine/dsp/long_convolver.h"
#include "engine/mix/mixed_source.h"
#include "engine/playback/transport.h"
#include "tests/desk/daemon.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/format_oracles.h"
#include "tests/support/level_oracles.h"
#include "tests/support/opening.h"
#include "tests/support/oracles.h"
#include "tests/support/property.h"

using namespace periphon;
using namespace periphon::test;

namespace {

/// One stem, from memory, behind a recording that is silent unless given.
struct RoomRig {
    class Both final : public FieldSource {
    public:
        Both(const AudioBuffer& sound, FieldShape shape)
            : sound_(sound, shape), channels_(sound.channels()) {}
        FieldShape shape() const override { return sound_.shape(); }
        int channels() const override { return channels_; }
        int sampleRate() const override { return kRate; }
        int read(AudioView out) override { return sound_.read(out); }
        void seek(std::int64_t frame) override { sound_.seek(frame); }

    private:
        MemorySource sound_;
        int channels_;
    };

    AudioBuffer sound;
    FieldShape shape{3};
    AudioBuffer recording{1, sound.frames()};
    MixSettings settings{.stems = {Stem{{1}}}};

    Stem& stem() { return settings.stems.front(); }
    FieldShape recordingShape() const { return {orderOfChannel(recording.channels() - 1)}; }
    std::unique_ptr<FieldSource> source() const {
        return std::make_unique<Both>(stacked(recording.view(), sound.view()), recordingShape());
    }
    std::unique_ptr<Mixer> mixer(LongConvolver::Pace pace = LongConvolver::Pace::Offline) const {
        const Layer layer{{1}, {{{{.codedChannels = sound.channels()}}}}};
        return std::make_unique<Mixer>(
            Mixer::Setup{recordingShape(),
                         kRate,
                         {},
                         Panner::Setup{{layer}, shape, roomFor(settings.room.choice, kRate), pace}},
            settings);
    }
    AudioBuffer mixed() const {
        return readAll(*std::make_unique<MixedSource>(source(), mixer()), sound.frames());
    }
};

AudioBuffer mono(const Samples& samples) {
    return encode(samples, {}, 0);
}

RoomRig impulseIn(const RoomSettings::Choice& room, double seconds) {
    RoomRig rig{AudioBuffer(1, static_cast<int>(seconds * kRate))};
    rig.sound.channel(0)[0] = 1;
    rig.settings.room.choice = room;
    return rig;
}

/// Points to where the sound comes from; its length runs from 0, for sound from all round, to 1.
Vector3 intensityOf(ConstAudioView field) {
    const auto with = [&](int acn) {
        return std::inner_product(field.channel(0).begin(), field.channel(0).end(),
                                  field.channel(acn).begin(), 0.0);
    };
    return Vector3{with(3), with(1), with(2)} *
           (2 /
            (with(0) + energyOf(field.channel(1)) + energyOf(field.channel(2)) + energyOf(field.channel(3))));
}

/// By Schroeder's backward integration, from -5 to -35 dB.
double decaySeconds(Samples response, double hertz = 0) {
    if (hertz > 0) {
        CrossoverSide(Biquad::Shape::HighPass, hertz / std::numbers::sqrt2, kRate).process(response);
        CrossoverSide(Biquad::Shape::LowPass, hertz * std::numbers::sqrt2, kRate).process(response);
    }
    const double whole = energyOf(response);
    double left = whole;
    int frames = 0;
    for (const float sample : response) {
        left -= static_cast<double>(sample) * sample;
        frames += left < whole * std::pow(10, -0.5) && left > whole * std::pow(10, -3.5) ? 1 : 0;
    }
    return 2.0 * frames / kRate;
}

} // namespace

class RoomTest : public QObject {
    Q_OBJECT

private slots:
    void theConvolverEqualsTheSlowOne() {
        double worst = -INFINITY;
        for (const int taps : {100, 1025, 16'384, 40'001}) {
            const AudioBuffer filters = noiseBuffer(2, taps, 5);
            // Bursts, with a silence between them that is long enough for it to rest in.
            AudioBuffer in(2, 3 * taps + 60'000);
            AudioBuffer expected = in;
            for (const int start : {77, 2 * taps + 50'001}) {
                copy(noiseBuffer(2, 9000, start).view(), in.view().from(start));
            }
            for (int channel = 0; channel < 2; ++channel) {
                std::vector<double> sums(in.frames() + taps);
                for (int frame = 0; frame < in.frames(); ++frame) {
                    for (int tap = 0; in.channel(channel)[frame] != 0 && tap < taps; ++tap) {
                        sums[frame + tap] +=
                            static_cast<double>(in.channel(channel)[frame]) * filters.channel(channel)[tap];
                    }
                }
                std::copy_n(sums.begin(), in.frames(), expected.channel(channel).begin());
            }
            for (const int block : {37, 128, 4096}) {
                LongConvolver convolver(filters.view(), LongConvolver::Pace::Offline);
                AudioBuffer out = in;
                for (int done = 0; done < out.frames(); done += block) {
                    const AudioView part = out.view().slice(done, std::min(block, out.frames() - done));
                    convolver.process(part, part);
                }
                worst = std::max(worst, errorDecibels(out.view(), expected.view()));
            }
        }
        qInfo("At worst %.1f dB", worst);
        CHECK_BELOW(worst, -90);
    }

    void aTailThatIsLateIsCountedAndComesBack() {
        AudioBuffer delay(1, 20'001);
        delay.channel(0)[20'000] = 1;
        LongConvolver convolver(delay.view(), LongConvolver::Pace::Live);
        const AudioBuffer in = mono(Samples(8192, 1));
        AudioBuffer out = in;
        for (int block = 0; block < 100'000 && convolver.lateCount() == 0; ++block) {
            convolver.process(in.view(), out.view());
        }
        CHECK_ABOVE(convolver.lateCount(), 0);
        QVERIFY(eventually([&] {
            convolver.process(in.view(), out.view());
            return errorDecibels(out.view(), in.view()) < -90;
        }));
    }

    void aStemIsEncodedByTheFormula() {
        QVERIFY(holds([] {
            RoomRig rig{mono(noise(700)), {anyInteger(1, 7)}};
            const Direction direction{Degrees(anyBetween(-180, 180)), Degrees(anyBetween(-90, 90))};
            rig.stem().direction.resting = direction;
            RC_ASSERT(errorDecibels(rig.mixed().view(),
                                    encode(rig.sound.channel(0), direction, rig.shape.order).view()) < -120);
        }));
    }

    void channelsStandRoundThePuckOrStayWithTheHead() {
        RoomRig rig{noiseBuffer(4, 500), {2, true}};
        rig.stem().direction.resting = {100_deg};
        rig.stem().lane(Fader::Width).resting = 40;
        AudioBuffer expected(11, 500);
        for (const auto& [channel, azimuth] :
             {std::pair{0, 120_deg}, {1, 80_deg}, {2, 160_deg}, {3, 40_deg}}) {
            expected = summed(expected, encode(rig.sound.channel(channel), {azimuth}, 2));
        }
        CHECK_BELOW(errorDecibels(rig.mixed().view(), expected.view()), -120);
        rig.sound = noiseBuffer(2, 500);
        rig.stem().sound.isHeadLocked = true;
        CHECK_BELOW(
            errorDecibels(rig.mixed().view(), stacked(AudioBuffer(9, 500).view(), rig.sound.view()).view()),
            -120);
    }

    void blurWidensAtSteadyLoudnessUntilOnlyWIsLeft() {
        RoomRig rig{mono(noise(kRate))};
        rig.stem().direction.resting = {70_deg, 20_deg};
        const double loudness = loudnessByFfmpeg(rig.mixed().view()).integrated;
        double sharpness = 1;
        for (const double blur : {0.2, 0.6, 1.0}) {
            rig.stem().lane(Fader::Blur).resting = blur;
            const AudioBuffer field = rig.mixed();
            CHECK_NEAR(loudnessByFfmpeg(field.view()).integrated, loudness, 0.02);
            CHECK_BELOW(intensityOf(field.view()).length(),
                        std::exchange(sharpness, intensityOf(field.view()).length()) - 0.01);
        }
        QCOMPARE(peakOf(rig.mixed().view().channelRange(1, 15)), 0);
    }

    void keysAreJoinedByGreatCircles() {
        const auto halfway = [](Direction from, Direction to) {
            return Lane<Direction>{{}, {{1, from}, {3, to}}}.at(2);
        };
        CHECK_BELOW(degreesApart(halfway({170_deg}, {-160_deg}), {-175_deg}), 1e-5);
        CHECK_BELOW(degreesApart(halfway({20_deg, 60_deg}, {-160_deg, 60_deg}), {0_deg, 90_deg}), 1e-5);
        CHECK_NEAR(degreesApart(halfway({}, {180_deg}), {}), 90, 1e-5);

        RoomRig rig{mono(Samples(kRate, 1)), {1}};
        rig.stem().direction.keys = {{0, {150_deg}}, {1, {-90_deg}}};
        rig.stem().lane(Fader::Gain).keys = {{0, 0}, {1, -20}};
        const AudioBuffer field = rig.mixed();
        for (int frame = 500; frame < kRate - 500; frame += 997) {
            const double share = static_cast<double>(frame) / kRate;
            CHECK_NEAR(field.channel(1)[frame],
                       std::pow(10, -share) * std::sin(Degrees(150 + 120 * share).radians()), 2e-5);
        }
    }

    void aRecordedTakeKeepsItsShapeInFewKeys() {
        std::vector<Key<Direction>> take;
        for (int step = 0; step <= 500; ++step) {
            take.push_back({2 + step / 50.0, {Degrees(step).wrapped(), Degrees(30 * std::sin(step / 60.0))}});
        }
        Lane<Direction> lane{{}, {{1, {}}, {5, {}}, {20, {}}}};
        lane.write(thinned(take, 0.5));
        CHECK_BELOW(lane.keys.size(), 60);
        QCOMPARE(lane.keys.front().seconds + lane.keys.back().seconds, 21);
        for (const auto& [seconds, direction] : take) {
            CHECK_BELOW(degreesApart(lane.at(seconds), direction), 0.5);
        }
    }

    void draggingAndMutingMakeNoZipperNoise() {
        RoomRig rig{mono(sine(200, kRate))};
        MixedSource source(rig.source(), rig.mixer());
        AudioBuffer field(16, kRate);
        for (int step = 0; step < 40; ++step) {
            source.read(field.view().slice(1200 * step, 1200));
            rig.stem().direction.resting.azimuth = Degrees(step * step);
            rig.stem().isMuted = step == 30;
            source.change(rig.settings);
        }
        CHECK_ABOVE(peakOf(field.channel(9)), 0.1);
        CHECK_BELOW(clickDecibels(field.channel(9).subspan(500, 46'000)), -70);
    }

    void playbackGivesWhatABounceGives() {
        RoomRig rig{mono(noise(kRate))};
        std::fill_n(rig.sound.channel(0).begin(), 5000, 0.0F); // while the transport fades in
        rig.stem().direction.keys = {{0.1, {}}, {0.4, {170_deg, 50_deg}}, {0.7, {-40_deg}}};
        rig.stem().lane(Fader::Distance).keys = {{0, 1}, {1, 9}};
        rig.settings.room.choice.name = "room";
        const std::unique_ptr<Mixer> mixer = rig.mixer(LongConvolver::Pace::Live);
        constexpr int kStart = 1001;
        constexpr int kBlock = 200;
        Transport transport(rig.source(), 0, kRate, static_cast<double>(kStart) / kRate);
        AudioBuffer in(2, kBlock);
        AudioBuffer played(16, 40'000);
        QVERIFY(eventually([&] { return transport.bufferedSeconds() > 1; }));
        for (int done = 0; done < played.frames(); done += kBlock) {
            mixer->process(transport.pull(in.view(), {true}, Clock::now()), in.view(),
                           played.view().slice(done, kBlock));
            QThread::msleep(15); // far slower than a device, so that the tail is ready even on a busy machine
        }
        const ConstAudioView heard = played.view().from(mixer->delayFrames());
        QCOMPARE(mixer->lateCount(), 0);
        CHECK_BELOW(errorDecibels(heard, rig.mixed().view().slice(kStart, heard.frames())), -110);
    }

    void theBuiltInRoomsDecayAsNamed() {
        for (const BuiltInRoom& room : kBuiltInRooms) {
            RoomRig rig = impulseIn({room.name}, 1.1 * room.decaySeconds);
            rig.stem().lane(Fader::ReverbWidth).resting = 1;
            const AudioBuffer field = rig.mixed();
            const Samples response(field.channel(0).begin() + 1, field.channel(0).end());
            const double middle = (decaySeconds(response, 500) + decaySeconds(response, 1000)) / 2;
            qInfo("%s, named %.1f s: %.2f s at 500 Hz and 1 kHz, %.2f s over all, %.2f s at 12 kHz",
                  room.name, room.decaySeconds, middle, decaySeconds(response),
                  decaySeconds(response, 12'000));
            CHECK_NEAR(middle / room.decaySeconds, 1, 0.1);
            CHECK_NEAR(decaySeconds(response) / room.decaySeconds, 1, 0.1);
            CHECK_BELOW(decaySeconds(response, 12'000), 0.8 * middle);
        }
    }

    void theReverbFollowsTheSourceOrSurrounds_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("format");
        QTest::newRow("booth") << "booth"
                               << "";
        QTest::newRow("hall") << "hall"
                              << "";
        QTest::newRow("a real hall") << "rooms/gewandhaus-n3d.wav"
                                     << "n3d";
        QTest::newRow("FuMa") << "rooms/room-fuma.wav"
                              << "fuma";
        QTest::newRow("third order") << "rooms/room-third-order-n3d.wav"
                                     << "n3d";
    }

    void theReverbFollowsTheSourceOrSurrounds() {
        QFETCH(QString, name);
        QFETCH(QString, format);
        RoomSettings::Choice choice{name.toStdString()};
        if (!format.isEmpty()) {
            SKIP_WITHOUT(realFile(name))
            choice = {{}, realFile(name).toStdString(), interpretationFromKey(format.toStdString())};
        }
        RoomRig rig = impulseIn(choice, 0.2);
        rig.stem().lane(Fader::ReverbWidth).resting = 0;
        double worst = 0;
        for (int place = 0; place < 20; ++place) {
            const Direction direction{Degrees(137.5 * place),
                                      Degrees::fromRadians(std::asin(place / 9.5 - 1))};
            rig.stem().direction.resting = direction;
            const Vector3 early = intensityOf(rig.mixed().view().slice(1, kRate / 12));
            worst = std::max(worst, degreesApart(Direction::of(early), direction));
            CHECK_ABOVE(early.length(), 0.7);
        }
        rig.stem().lane(Fader::ReverbWidth).resting = 1;
        const double tail = intensityOf(rig.mixed().view().from(kRate / 12)).length();
        qInfo("Narrow: at worst %.0f degrees off. Full: the tail leans by %.2f", worst, tail);
        CHECK_BELOW(worst, 45);
        CHECK_BELOW(tail, 0.3);
    }

    void distanceSetsLevelAndBalance() {
        const auto partsAt = [](double metres, double width) {
            RoomRig rig = impulseIn({"room"}, 0.6);
            rig.stem().lane(Fader::Distance).resting = metres;
            rig.stem().lane(Fader::ReverbWidth).resting = width;
            const AudioBuffer field = rig.mixed();
            double reverb = 0;
            for (int acn = 0; acn < 4; ++acn) {
                reverb += energyOf(field.channel(acn).subspan(1)) / 2;
            }
            return std::pair{decibels(field.channel(0)[0]), 10 * std::log10(reverb)};
        };
        const double critical = roomFor({"room"}, kRate)->criticalMetres();
        for (const double width : {0.0, 0.5, 1.0}) {
            CHECK_NEAR(partsAt(4, width).first, -12.04, 0.3);
            CHECK_NEAR(partsAt(4, width).second - partsAt(4, width).first, decibels(4 / critical), 0.3);
        }
    }

    void aLoadedRoomIsItselfWithoutItsDirectSound() {
        // 44.1 kHz FuMa: the direct sound, and a reflection from elsewhere 100 ms later.
        AudioBuffer response(4, 8820);
        for (int channel = 0; channel < 4; ++channel) {
            response.channel(channel)[441] = static_cast<float>(fumaGains({}, "WXYZ")[channel]);
            response.channel(channel)[4851] =
                static_cast<float>(0.3 * fumaGains({-110_deg, 25_deg}, "WXYZ")[channel]);
        }
        const QString file = writeSound("room.wav", response.view(), "-c:a pcm_f32le", 44100);
        RoomRig rig = impulseIn({{}, file.toStdString(), ChannelInterpretation{SoundFormat::Fuma}}, 0.2);
        rig.shape = {1};
        rig.stem().lane(Fader::ReverbWidth).resting = 1;
        const AudioBuffer field = rig.mixed();
        CHECK_NEAR(field.channel(0)[0], 1, 1e-4);
        const std::span<const float> reverb = field.channel(0).subspan(1);
        QCOMPARE(std::ranges::max_element(reverb) - reverb.begin(), 4799);
        CHECK_BELOW(degreesApart(Direction::of(intensityOf(field.view().from(1))), {-110_deg, 25_deg}), 0.5);
        QVERIFY_THROWS_EXCEPTION(
            InputError,
            roomFor({{}, writeSound("two.wav", noiseBuffer(2, 900).view()).toStdString()}, kRate));
    }

    void theMainInputLeavesTheStemsSendsAlone() {
        RoomRig rig = impulseIn({"booth"}, 0.3);
        const AudioBuffer stemAlone = rig.mixed();
        rig.settings.room.wet = 1;
        rig.settings.room.spread = 0;
        rig.recording = AudioBuffer(4, rig.sound.frames());
        CHECK_BELOW(errorDecibels(rig.mixed().view(), stemAlone.view()), -110);
        rig.recording = encode(rig.sound.channel(0), {90_deg}, 1);
        rig.stem().isMuted = true;
        CHECK_BELOW(std::abs(rig.mixed().channel(0)[0]), 0.01);
        CHECK_ABOVE(intensityOf(rig.mixed().view()).y, 0.4);
        rig.settings.room.spread = 1;
        CHECK_BELOW(intensityOf(rig.mixed().view()).length(), 0.3);
    }
};

QTEST_GUILESS_MAIN(RoomTest)
#include "room_test.moc"
