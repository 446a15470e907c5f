#include "tests/desk/sound_server.h"

#include "tests/support/files.h"

#include <QDir>

#include <sched.h>

namespace periphon::test {

namespace {

/// The monitor of PipeWire's null sink gives each cycle's sound in the next.
std::atomic<int> monitorLagFrames = 0;

QString channelMap(int channels) {
    return channels == 2 ? "front-left,front-right"
                         : "front-left,front-right,front-center,lfe,rear-left,rear-right";
}

/// A folder or file of the servers that tests/run has unpacked, else the system's own. `pattern` is under
/// /usr, and may have wildcards.
QString deskPath(const QString& pattern) {
    for (const QString& root : {QString(PERIPHON_DESK_SERVERS), QString()}) {
        QStringList found{root + "/usr"};
        for (const QString& part : pattern.split('/')) {
            for (const QString& folder : std::exchange(found, {})) {
                for (const QString& name :
                     QDir(folder).entryList({part}, QDir::AllEntries | QDir::NoDotAndDotDot)) {
                    found << folder + "/" + name;
                }
            }
        }
        if (!found.isEmpty()) {
            return found.first();
        }
    }
    return {};
}

void launch(Daemon& daemon, const QString& program, const QStringList& arguments,
            const std::map<QString, QString>& variables = {}) {
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    for (const auto& [name, value] : variables) {
        environment.insert(name, value);
    }
    daemon.setProcessEnvironment(environment);
    daemon.setStandardErrorFile(QProcess::nullDevice());
    daemon.start(program, arguments);
}

} // namespace

SoundServer::SoundServer() {
    for (const char* variable :
         {"HOME", "XDG_RUNTIME_DIR", "XDG_CONFIG_HOME", "XDG_CACHE_HOME", "XDG_STATE_HOME"}) {
        qputenv(variable, home().toUtf8());
    }
    for (const char* variable :
         {"PIPEWIRE_RUNTIME_DIR", "PIPEWIRE_REMOTE", "PIPEWIRE_QUANTUM", "PULSE_SINK"}) {
        qunsetenv(variable);
    }
    qputenv("PATH", PERIPHON_DESK_SERVERS "/usr/bin:" + qgetenv("PATH"));
    qputenv("PULSE_SERVER", ("unix:" + home_.filePath("pulse/native")).toUtf8());
    qputenv("DBUS_SESSION_BUS_ADDRESS", "disabled:");
    qputenv("DBUS_SYSTEM_BUS_ADDRESS", "disabled:");
    qputenv("JACK_DEFAULT_SERVER", "none");
    QDir(home()).mkdir("pulse");
    routeAlsa(Layer::Pulse);
}

void SoundServer::write(const QString& name, const QString& text) const {
    QFile file(home_.filePath(name));
    if (!QDir().mkpath(QFileInfo(file).path()) || !file.open(QIODevice::WriteOnly)) {
        qFatal("%s cannot be written", qPrintable(name));
    }
    file.write(text.toUtf8());
}

void SoundServer::routeAlsa(Layer layer) const {
    const QString type = layer == Layer::Alsa ? "pipewire" : "pulse";
    const QString plugin = deskPath("lib/*/alsa-lib/libasound_module_pcm_pipewire.so");
    write(".asoundrc", (plugin.isEmpty() ? "" : QString("pcm_type.pipewire { lib \"%1\" }\n").arg(plugin)) +
                           QString("pcm.!default { type %1 }\n").arg(type) +
                           (layer == Layer::Pulse ? "pcm.desk { type pulse }\n" : ""));
    // Where PulseAudio is installed, the system's set-up would send the default to it in spite of that file.
    if (layer == Layer::Alsa) {
        qputenv("ALSA_CONFIG_PATH", home_.filePath(".asoundrc").toUtf8());
    } else {
        qunsetenv("ALSA_CONFIG_PATH");
    }
    monitorLagFrames = 0;
}

void SoundServer::start(int channels) {
    routeAlsa(Layer::Pulse);
    const QString modules = deskPath("lib/pulse-*/modules");
    // With no rewinds the sink never renders far ahead, so that a new stream is heard at once.
    QStringList arguments{
        "-n",
        "--exit-idle-time=-1",
        "--disable-shm=yes",
        "--use-pid-file=no",
        "-L",
        "module-null-sink sink_name=desk rate=48000 format=float32le norewinds=1 channel_map=" +
            channelMap(channels),
        "-L",
        "module-native-protocol-unix socket=" + home_.filePath("pulse/native")};
    if (!modules.isEmpty()) {
        arguments << "--dl-search-path=" + modules;
    }
    launch(server_, "pulseaudio", arguments,
           {{"LD_LIBRARY_PATH", modules + ":" + deskPath("lib/*/pulseaudio")}});
    if (!eventually([] { return run("pactl", {"info"}).status == 0; })) {
        qFatal("PulseAudio does not start");
    }
    // Its main thread carries all sound, and on two busy cores it would drop every client's. It may be
    // refused.
    const sched_param realtime{5};
    sched_setscheduler(static_cast<pid_t>(server_.processId()), SCHED_RR, &realtime);
}

// It must leave the computer's real devices alone, and has no D-Bus. Version 0.4 is set up in Lua.
void SoundServer::configureWirePlumber() const {
    run("cp", {"-rT", deskPath("share/wireplumber"), home_.filePath("wireplumber")});
    if (QFileInfo::exists(home_.filePath("wireplumber/main.lua.d"))) {
        write("wireplumber/main.lua.d/89-desk.lua",
              "for _, monitor in ipairs { alsa_monitor, v4l2_monitor, libcamera_monitor } do\n"
              "  monitor.enable = function() end\n"
              "end\n"
              "default_access.properties['enable-flatpak-portal'] = false\n");
        write("wireplumber/bluetooth.lua.d/89-desk.lua",
              "bluez_monitor.enable = function() end\n"
              "bluez_midi_monitor = { enable = function() end }\n");
    } else {
        write(
            "wireplumber/wireplumber.conf.d/desk.conf",
            "wireplumber.profiles = { main = {\n"
            "  hardware.audio = disabled, hardware.bluetooth = disabled, hardware.video-capture = disabled\n"
            "  support.dbus = disabled, support.logind = disabled, support.reserve-device = disabled\n"
            "  support.portal-permissionstore = disabled\n"
            "} }\n");
    }
}

void SoundServer::startPipeWire(Layer layer) {
    routeAlsa(layer);
    // As on a real computer; in a virtual machine PipeWire would keep its quantum at 1024 or more.
    write("pipewire/pipewire.conf.d/desk.conf",
          "context.properties = { vm.overrides = { default.clock.min-quantum = 32 } }\n"
          "context.properties.rules = [ { matches = [ { cpu.vm.name = !null } ]\n"
          "  actions = { update-props = { default.clock.min-quantum = 32 } } } ]\n"
          "context.objects = [ { factory = adapter, args = { factory.name = support.null-audio-sink\n"
          "  node.name = desk, media.class = Audio/Sink, audio.position = [ FL FR ], "
          "priority.driver = "
          "100000 } } ]\n");
    write("pipewire/pipewire-pulse.conf.d/desk.conf",
          "pulse.properties = { vm.overrides = { pulse.min.quantum = 128/48000 } }\n"
          "pulse.properties.rules = [ { matches = [ { cpu.vm.name = !null } ]\n"
          "  actions = { update-props = { pulse.min.quantum = 128/48000 } } } ]\n");
    QFile::copy(deskPath("share/pipewire/pipewire-pulse.conf"),
                home_.filePath("pipewire/pipewire-pulse.conf"));
    configureWirePlumber();

    launch(server_, "pipewire", {});
    if (!eventually([] { return run("pw-cli", {"info", "0"}).status == 0; })) {
        qFatal("PipeWire does not start");
    }
    launch(sessionManager_, "wireplumber", {},
           {{"WIREPLUMBER_CONFIG_DIR", home_.filePath("wireplumber")},
            {"WIREPLUMBER_DATA_DIR", home_.filePath("wireplumber")},
            {"WIREPLUMBER_MODULE_DIR", deskPath("lib/*/wireplumber-0.*")}});
    launch(pulseLayer_, "pipewire", {"-c", "pipewire-pulse.conf"});
    if (!eventually([] {
            return run("pactl", {"get-default-sink"}).output.trimmed() == "desk" &&
                   run("pw-link", {"-i"}).output.contains("desk:playback_FR");
        })) {
        qFatal("WirePlumber, or PipeWire's PulseAudio layer, does not start");
    }
}

void SoundServer::forceQuantum(int frames) {
    if (run("pw-metadata", {"-n", "settings", "0", "clock.force-quantum", QString::number(frames)}).status !=
        0) {
        qFatal("PipeWire's quantum cannot be forced");
    }
    monitorLagFrames = frames;
}

void SoundServer::kill() {
    for (Daemon* daemon : {&pulseLayer_, &sessionManager_, &server_}) {
        daemon->end(SIGKILL);
    }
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
    Clock::time_point lastPieceAt;
    while (!stopping_ && parec.state() != QProcess::NotRunning) {
        if (parec.waitForReadyRead(100)) {
            const Clock::time_point now = Clock::now();
            const QByteArray bytes = parec.read(parec.bytesAvailable() / (4 * channels_) * (4 * channels_));
            const auto* first = reinterpret_cast<const float*>(bytes.constData());
            const std::lock_guard lock(mutex_);
            samples_.insert(samples_.end(), first, first + bytes.size() / 4);
            // A long cycle comes in several pieces, one right after another.
            if (monitorLagFrames > 256 && !deliveries_.empty() && now < after(lastPieceAt, 0.002)) {
                deliveries_.back().first = static_cast<int>(samples_.size() / channels_);
            } else {
                deliveries_.emplace_back(samples_.size() / channels_, now);
            }
            lastPieceAt = now;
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
            earliest = std::min(
                earliest, after(time, static_cast<double>(frame - blockStart - monitorLagFrames) / kRate));
        }
        blockStart = frames;
    }
    return earliest;
}

} // namespace periphon::test
