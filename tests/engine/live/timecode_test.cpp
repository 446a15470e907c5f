#include "engine/live/chase.h"
#include "engine/live/input_ring.h"
#include "engine/live/port_choice.h"
#include "engine/probe/probe.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/timecode_signals.h"

#include <QTest>
#include <random>

using namespace periphon;
using namespace periphon::test;

namespace {

constexpr Label kPal{25, false, 1};
constexpr Label kNtsc{30, true, 1};

Clock::time_point atSeconds(double seconds) {
    return after(Clock::time_point(), 1000 + seconds);
}

Timebase timebaseOf(const Label& start) {
    return {start.rate(), Timecode::fromText(start.text())};
}

} // namespace

class TimecodeTest : public QObject {
    Q_OBJECT

private slots:
    void everyFrameHasTheLabelThatCountingGivesIt() {
        for (const Label& start :
             {kPal, kNtsc, Label{24}, Label{60, true, 0, 50}, Label{30, false, 9, 59, 30, 7}}) {
            const Timebase timebase{start.drops ? start.base / 1.001 : start.base,
                                    Timecode::fromText(start.text())};
            Label label = start;
            for (int frame = 0; frame < 11 * 60 * start.base; ++frame, label = label.plus(1)) {
                QCOMPARE(timebase.at(frame / timebase.frameRate).text(), label.text());
                CHECK_NEAR(timebase.secondsOf(Timecode::fromText(label.text()).value()) * timebase.frameRate,
                           frame, 1e-6);
            }
        }
    }

    void aTimecodeReadsAsEditorsTypeIt() {
        for (const char* text :
             {"01:00:02:03", " 1:0:2:3 ", "01.00.02.03", "1000203", "01 00 02 03", "1,00,02,03"}) {
            QCOMPARE(Timecode::fromText(text).value().text(), "01:00:02:03");
        }
        QCOMPARE(Timecode::fromText("1215").value().text(), "00:00:12:15");
        for (const char* text : {"", "soon", "1:2:3:4:5", "1:99999999999999999999", "-1"}) {
            QVERIFY2(!Timecode::fromText(text), text);
        }
    }

    void aFilmsOwnStartIsRead() {
        for (const char* name : {"start.mov", "start.mp4", "start.mkv"}) {
            for (const Label& start : {kPal, kNtsc.plus(1800)}) {
                ffmpeg({"-f", "lavfi", "-i",
                        QString("color=s=64x32:d=1:r=%1").arg(start.drops ? "30000/1001" : "25"), "-timecode",
                        start.text().c_str(), scratch(name)});
                QCOMPARE(probe({toPath(scratch(name))}).timebase().at(10 / start.rate()).text(),
                         start.plus(10).text());
            }
        }
    }

    void midiTimecodeIsFollowedThroughJitterAndAStop() {
        std::mt19937 random(1);
        for (const Label& start : {kPal, kNtsc}) {
            Chase chase;
            chase.setFilm(timebaseOf(start), 100);
            MtcReader reader;
            const auto send = [&](const MidiMessage& message, double seconds) {
                if (const std::optional<DawTime> time = reader.read(message, atSeconds(seconds))) {
                    chase.hear(*time, atSeconds(seconds));
                }
            };
            constexpr int kFirst = 1700; // so that it passes a minute, where labels are dropped
            Label label = start.plus(kFirst);
            double seconds = 0;
            for (int quarter = 0; quarter < 1600; ++quarter) {
                seconds = quarter / (4 * start.rate());
                send(quarterFrame(label, quarter % 8),
                     seconds + std::uniform_real_distribution(0.0, 0.008)(random));
                label = label.plus(quarter % 8 == 7 ? 2 : 0);
                if (quarter >= 8) {
                    const Chase::Lead lead = chase.at(atSeconds(seconds + 0.008)).value();
                    QVERIFY(lead.isRunning && !lead.isStartAGuess);
                    CHECK_NEAR(lead.seconds, kFirst / start.rate() + seconds + 0.008, 0.008);
                }
            }
            const Chase::Lead stopped = chase.at(atSeconds(seconds + 5)).value();
            QVERIFY(!stopped.isRunning);
            QCOMPARE(frameAt(stopped.seconds, start.rate()), kFirst + 399);

            for (const int frame : {0, 1799, 1800, 31, 2400}) {
                send(fullFrame(start.plus(frame)), seconds + 6);
                const Chase::Lead lead = chase.at(atSeconds(seconds + 6.1)).value();
                QCOMPARE(frameAt(lead.seconds, start.rate()), frame);
                QCOMPARE(lead.dawTime.text(), start.plus(frame).text());
            }
        }
    }

    void timecodeThatComesACycleAtATimeIsNotEarly() {
        constexpr double kCycleSeconds = 2048.0 / 48000;
        Chase chase;
        chase.setFilm(timebaseOf(kPal), 100);
        MtcReader reader;
        for (int quarter = 0; quarter < 800; ++quarter) {
            const double cycleStart = std::floor(quarter / 100.0 / kCycleSeconds) * kCycleSeconds;
            if (const std::optional<DawTime> time = reader.read(
                    quarterFrame(kPal.plus(quarter / 8 * 2), quarter % 8), atSeconds(cycleStart))) {
                chase.hear(*time, atSeconds(cycleStart));
            }
            if (quarter >= 200) {
                CHECK_NEAR(chase.at(atSeconds(cycleStart)).value().seconds, cycleStart, 0.01);
            }
        }
    }

    void thePictureWaitsForALiveSoundWithoutGoingBack() {
        Chase chase;
        chase.setFilm({25}, 100);
        chase.align({.delaySeconds = 0.15});
        const auto shownAt = [&](double seconds) { return chase.at(atSeconds(seconds)).value().seconds; };
        chase.hear({20, false}, atSeconds(0));
        chase.hear({20.08, true}, atSeconds(1.08)); // MTC is understood two frames after the start
        CHECK_NEAR(shownAt(1.1), 20, 1e-6);
        CHECK_NEAR(shownAt(1.2), 20.05, 1e-6);
        chase.hear({5, true}, atSeconds(1.25));
        CHECK_NEAR(shownAt(1.3), 5, 1e-6);
        CHECK_NEAR(shownAt(1.45), 5.05, 1e-6);
    }

    void aDawsPortsAreChosenByBusAndNumber() {
        using Names = std::vector<std::string>;
        Names ports{"system:capture_1",
                    "ardour:LTC-Out",
                    "ardour:Click/audio_out 1",
                    "ardour:HOA 2/audio_out 1",
                    "ardour:HOA/audio_out 1",
                    "ardour2:out_1",
                    "synth:left",
                    "synth:right",
                    "synth:code"};
        Names master;
        for (int number = 1; number <= 16; ++number) {
            master.push_back("ardour:Master/audio_out " + std::to_string(number));
        }
        ports.insert(ports.end(), master.rbegin(), master.rend());
        QCOMPARE(choosePorts({"jack:ardour", 16}, ports), master);
        QCOMPARE(choosePorts({"jack:ardour", 1, {}, true}, ports), (Names{master[0], "ardour:LTC-Out"}));
        QCOMPARE(choosePorts({"jack:ardour:HOA", 2}, ports), (Names{"ardour:HOA/audio_out 1", ""}));
        QCOMPARE(choosePorts({"jack:synth", 2, {}, true}, ports),
                 (Names{"synth:left", "synth:right", "synth:code"}));
        QCOMPARE(choosePorts({"jack:ard", 1}, ports), Names{""});
        QCOMPARE(choosePorts({"jack", 1, {}, true}, ports), (Names{"", ""}));
    }

    void linearTimecodeIsReadAtEachRate() {
        for (const Label& start : {kPal, kNtsc, Label{24, false, 10}, Label{30, false, 1}}) {
            Samples signal(kRate + kRate / 2); // hiss comes first, as on an analogue input
            addScaled(noise(kRate), 0.03F, std::span(signal).first(kRate));
            std::ranges::copy(linearTimecode(start.plus(1780), 50), std::back_inserter(signal));
            InputRing ring(2);
            Chase chase;
            chase.setFilm(timebaseOf(start), 100);
            std::vector<double> frames;
            LtcReader reader(ring, 1, [&](const DawTime& time, Clock::time_point at) {
                chase.hear(time, at);
                frames.push_back(chase.at(after(at, 1)).value().seconds * start.rate());
            });
            for (int first = 0; first + 500 < std::ssize(signal); first += 500) {
                ring.write(
                    500, [&](int frame, int channel) { return channel == 1 ? signal[first + frame] : 0.9F; });
                reader.readOn();
            }
            CHECK_ABOVE(frames.size(), 45);
            for (int index = 0; index < std::ssize(frames); ++index) { // each is told as it ends
                CHECK_NEAR(frames[index], 1780 + 50 - std::ssize(frames) + index, 0.001);
            }
        }
    }

    void reaperRunsScrubsAndStops() {
        ReaperReader reader;
        QVERIFY(!reader.read("/play", 1, atSeconds(0)));
        QVERIFY(!reader.read("/stop", 0, atSeconds(0)));
        QVERIFY(reader.read("/time", 12, atSeconds(0)).value().isRunning);
        QVERIFY(!reader.read("/track/1/volume", 0.5, atSeconds(0)));
        QVERIFY(!reader.read("/stop", 1, atSeconds(0.1)).value().isRunning);
        const DawTime scrubbed = reader.read("/time", 12.05, atSeconds(0.15)).value();
        QVERIFY(!scrubbed.isRunning);
        QCOMPARE(scrubbed.seconds, 12.05);
        QVERIFY(!reader.read("/time", NAN, atSeconds(1)));
    }

    void theStartIsToldOrGuessedAndTheOffsetHolds() {
        Chase chase;
        chase.setFilm({25}, 100);
        const auto leadAt = [&](const char* code) {
            chase.hear(DawTime::of(Timecode::fromText(code).value(), 25, 0, false), atSeconds(0));
            return chase.at(atSeconds(0)).value();
        };
        QVERIFY(leadAt("10:00:04:00").isStartAGuess);
        QCOMPARE(leadAt("10:00:04:00").seconds, 4);
        QVERIFY(!leadAt("00:00:04:00").isStartAGuess);
        chase.align({Timecode::fromText("00:59:50:00"), 0.08});
        QCOMPARE(frameAt(leadAt("01:00:00:00").seconds, 25), 248);
        QVERIFY(leadAt("00:59:00:00").isOutside && leadAt("02:00:00:00").isOutside);
    }
};

QTEST_GUILESS_MAIN(TimecodeTest)
#include "timecode_test.moc"
