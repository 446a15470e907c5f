#include "tests/desk/sound_server.h"

#include "tests/support/files.h"
#include <sched.h>

namespace periphon::test {

namespace {

QString channelMap(int channels) {
    return channels == 2 ? "front-left,front-right"
                         : "front-left,front-right,front-center,lfe,rear-left,rear-right";
}

} // namespace

SoundServer::SoundServer() {
    for (const char* variable : {"HOME", "XDG_RUNTIME_DIR", "XDG_CONFIG_HOME", "XDG_CACHE_HOME"}) {
        qputenv(variable, home().toUtf8());
    }
    qputenv("PULSE_SERVER", ("unix:" + home_.filePath("pulse.socket")).toUtf8());
    qputenv("DBUS_SESSION_BUS_ADDRESS", "disabled:");
    qputenv("DBUS_SYSTEM_BUS_ADDRESS", "disabled:");
    qputenv("JACK_DEFAULT_SERVER", "none");
    QFile alsa(home_.filePath(".asoundrc"));
    alsa.open(QIODevice::WriteOnly);
    alsa.write("pcm.!default { type pulse }\n"
               "pcm.desk { type pulse }\n");
}

void SoundServer::start(int channels) {
    server_.setStandardErrorFile(QProcess::nullDevice());
    // With no rewinds the sink never renders far ahead, so that a new stream is heard at once.
    server_.start("pulseaudio",
                  {"-n", "--exit-idle-time=-1", "--disable-shm=yes", "--use-pid-file=no", "-L",
                   "module-null-sink sink_name=desk rate=48000 format=float32le norewinds=1 channel_map=" +
                       channelMap(channels),
                   "-L", "module-native-protocol-unix socket=" + home_.filePath("pulse.socket")});
    if (!eventually([] { return run("pactl", {"info"}).status == 0; })) {
        qFatal("PulseAudio does not start");
    }
    // Its main thread carries all sound, and on two busy cores it would drop every client's. It may be
    // refused.
    const sched_param realtime{5};
    sched_setscheduler(static_cast<pid_t>(server_.processId()), SCHED_RR, &realtime);
}

Recorder::Recorder(int channels, QString sink)
    : channels_(channels), sink_(std::move(sink)), thread_([this] { record(); }) {
    if (!eventually([this] { return frames() > kRate / 10; })) {
        qFatal("parec records nothing");
    }
}

Recorder::~Recorder() {
    stopping_ = true;
    thread_.join();
}

void Recorder::record() {
    Daemon parec;
    parec.start("parec", {"-d", sink_ + ".monitor", "--format=float32le", "--rate=48000",
                          "--channel-map=" + channelMap(channels_),
                          "--channels=" + QString::number(channels_), "--latency-msec=5"});
    while (!stopping_ && parec.state() != QProcess::NotRunning) {
        if (parec.waitForReadyRead(100)) {
            const Clock::time_point now = Clock::now();
            const QByteArray bytes = parec.read(parec.bytesAvailable() / (4 * channels_) * (4 * channels_));
            const auto* first = reinterpret_cast<const float*>(bytes.constData());
            const std::lock_guard lock(mutex_);
            samples_.insert(samples_.end(), first, first + bytes.size() / 4);
            deliveries_.emplace_back(samples_.size() / channels_, now);
        }
    }
}

int Recorder::frames() const {
    const std::lock_guard lock(mutex_);
    return static_cast<int>(samples_.size() / channels_);
}

AudioBuffer Recorder::sound(int firstFrame, int count) const {
    AudioBuffer sound(channels_, count);
    const std::lock_guard lock(mutex_);
    for (int index = 0; index < channels_ * count; ++index) {
        sound.channel(index % channels_)[index / channels_] = samples_.at(channels_ * firstFrame + index);
    }
    return sound;
}

AudioBuffer Recorder::listen(double seconds) const {
    const int first = frames();
    const int count = static_cast<int>(seconds * kRate);
    if (!eventually([&] { return frames() >= first + count; }, std::chrono::seconds(30 + count / kRate))) {
        qFatal("The recording has stopped");
    }
    return sound(first, count);
}

bool Recorder::comesToBalance(double lowest, double highest) const {
    return eventually([&] {
        const AudioBuffer sound = listen(0.3);
        const double balance = balanceDecibels(sound.view());
        return rms(sound.channel(0)) > 0.003 && balance > lowest && balance < highest;
    });
}

Clock::time_point Recorder::timeOf(int frame) const {
    const std::lock_guard lock(mutex_);
    Clock::time_point earliest = Clock::time_point::max();
    // The null sink hands a block to its monitor as that block starts to play.
    int blockStart = 0;
    for (const auto& [frames, time] : deliveries_) {
        if (std::abs(blockStart - frame) < kRate / 4) {
            earliest = std::min(earliest, after(time, static_cast<double>(frame - blockStart) / kRate));
        }
        blockStart = frames;
    }
    return earliest;
}

} // namespace periphon::test
