#pragma once

#include "engine/base/play_position.h"
#include "tests/desk/daemon.h"
#include "tests/support/signals.h"

#include <QTemporaryDir>

#include <deque>
#include <mutex>
#include <thread>

namespace periphon::test {

/// A private PulseAudio or PipeWire with one silent sink, "desk". Making it points this process, and all that
/// it starts, at that server and at a new home folder, so the user's own sound and settings are never
/// touched.
class SoundServer {
public:
    /// How ALSA's default device reaches PipeWire. With `Alsa`, the device "desk" is JACK's.
    enum class Layer { Alsa, Pulse };

    SoundServer();
    ~SoundServer() { kill(); }

    /// PulseAudio. Six channels are in WAV's order.
    void start(int channels = 2);
    /// With WirePlumber and the PulseAudio layer, which the Recorder uses. `pw-jack` is on the PATH.
    void startPipeWire(Layer layer = Layer::Alsa);
    /// 0 leaves the quantum to PipeWire's clients again.
    static void forceQuantum(int frames);
    void kill();
    void freeze() { server_.send(SIGSTOP); }
    void thaw() { server_.send(SIGCONT); }
    QString home() const { return home_.path(); }

private:
    void write(const QString& name, const QString& text) const;
    void routeAlsa(Layer layer) const;
    void configureWirePlumber() const;

    QTemporaryDir home_;
    Daemon server_;
    Daemon sessionManager_;
    Daemon pulseLayer_;
};

/// Records what a listener at the sink would hear.
class Recorder {
public:
    explicit Recorder(int channels = 2, QString sink = "desk");
    ~Recorder();

    int frames() const;
    AudioBuffer sound(int firstFrame, int count) const;
    /// Waits for the next `seconds` of sound.
    AudioBuffer listen(double seconds) const;
    /// Waits until there is sound, and the left is louder than the right by so many dB.
    bool comesToBalance(double lowest, double highest) const;
    /// When a frame came out, going by the promptest delivery near it.
    Clock::time_point timeOf(int frame) const;

private:
    void record();

    int channels_;
    QString sink_;
    mutable std::mutex mutex_;
    std::deque<float> samples_;
    std::vector<std::pair<int, Clock::time_point>> deliveries_; // the frames so far, and when
    std::atomic<bool> stopping_ = false;
    std::thread thread_;
};

} // namespace periphon::test
