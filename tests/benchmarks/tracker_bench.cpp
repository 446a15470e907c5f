
#include "tests/benchmarks/bare_stream.h"
#include "tests/benchmarks/measures.h"
#include "tests/benchmarks/watching.h"
#include "tests/desk/clips.h"
#include "tests/desk/ports.h"
#include "tests/support/tracker_packets.h"

#include <random>

namespace periphon::test {
namespace {

using namespace std::chrono_literals;

constexpr int kPeriod = kRate / 200; // frames, of the clip's tone

/// The first frame that differs from the one a period before by a hundredth of the tone.
std::optional<int> firstChange(ConstAudioView sound) {
    const double least = 0.01 * peak(sound.channel(0).first(kPeriod));
    for (int frame = kPeriod; frame < sound.frames(); ++frame) {
        for (int ear = 0; ear < 2; ++ear) {
            if (std::abs(sound.channel(ear)[frame] - sound.channel(ear)[frame - kPeriod]) > least) {
                return frame;
            }
        }
    }
    return std::nullopt;
}

/// Sends 100 poses a second, with a sudden turn now and then, and times each turn.
void timeTurns(const char* who, const Recorder& recorder, quint16 port, int turns) {
    QUdpSocket socket;
    std::mt19937 random(1);
    std::vector<double> delays;
    waitForSound(recorder);
    for (int turn = 0; turn <= turns; ++turn) {
        std::this_thread::sleep_for(std::chrono::microseconds(random() % 3000)); // at any phase of the buffer
        const QByteArray packet = oscMessage("/ypr", {turn % 2 * 60.0, 0, 0});
        const int first = recorder.frames() - 4 * kPeriod;
        const Clock::time_point sent = Clock::now();
        for (int repeat = 0; repeat < 50; ++repeat) {
            socket.writeDatagram(packet, QHostAddress::LocalHost, port);
            std::this_thread::sleep_for(10ms);
        }
        const std::optional<int> change = firstChange(recorder.sound(first, kRate / 4).view());
        if (turn > 0) {
            delays.push_back(change ? 1000 * Seconds(recorder.timeOf(first + *change) - sent).count()
                                    : INFINITY);
        }
    }
    std::ranges::sort(delays);
    std::printf("%s: median %.1f ms; %.1f to %.1f over %zu turns\n", who, delays.at(delays.size() / 2),
                delays.front(), delays.back(), delays.size());
}

} // namespace

void measureMotion(Desk& desk, int turns) {
    const QString clip = toneClip(turns + 20);
    const Recorder recorder;
    const quint16 port = freePort();
    {
        BareStream bare;
        const std::jthread listener([&](const std::stop_token& stop) {
            QUdpSocket socket;
            socket.bind(QHostAddress::LocalHost, port);
            const QByteArray ahead = oscMessage("/ypr", {0, 0, 0});
            QByteArray datagram = ahead;
            while (!stop.stop_requested()) {
                if (socket.waitForReadyRead(100) &&
                    socket.readDatagram(datagram.data(), datagram.size()) > 0) {
                    bare.setGain(datagram == ahead ? 1.0F : 0.5F);
                }
            }
        });
        timeTurns("a bare PortAudio stream", recorder, port, turns);
    }
    desk.launch({clip, "--tracker", QString("osc:%1").arg(port)});
    desk.waitForWindow();
    std::this_thread::sleep_for(2s);
    timeTurns("Periphon, with video", recorder, port, turns);
}

void measureFlood(Desk& desk, int seconds) {
    const quint16 port = freePort();
    desk.launch({toneClip(20), "--paused", "--tracker", QString("osc:%1").arg(port)});
    desk.waitForWindow();
    std::this_thread::sleep_for(3s);
    const int before = megabytesOf(desk.player, "VmRSS");
    QUdpSocket socket;
    long sent = 0;
    for (const auto end = after(Clock::now(), seconds); Clock::now() < end; ++sent) {
        socket.writeDatagram(oscMessage("/ypr", {static_cast<double>(sent % 360), 0, 0}),
                             QHostAddress::LocalHost, port);
    }
    const int flooded = megabytesOf(desk.player, "VmRSS");
    const Clock::time_point asked = Clock::now();
    const int status = desk.quit();
    std::printf("%ld packets a second: memory from %d to %d MB; it then quit in %.2f s, with status %d\n",
                sent / seconds, before, flooded, Seconds(Clock::now() - asked).count(), status);
}

} // namespace periphon::test
