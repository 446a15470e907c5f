#include "app/features/doctor/checks.h"

#include "app/platform/realtime_request.h"
#include "engine/device/auto_buffer.h"
#include "engine/device/jack_ticket.h"
#include "engine/device/stream_fit.h"
#include "engine/platform/pipewire_jack.h"
#include "engine/platform/sound_threads.h"

#include <QDeadlineTimer>

#include <future>

namespace periphon {
namespace {

struct Silence final : OutputSource {
    void pull(AudioView out, int /*sampleRate*/, Clock::time_point /*heardAt*/) override { silence(out); }
};

} // namespace

Diagnoses checkSoundServer() {
    const auto say = [](Diagnosis::Status status, const QString& text) {
        return Diagnoses{{"sound-server", status, text}};
    };
    std::future<std::optional<PulseServer>> pulseAnswer = std::async(std::launch::async, askPulseServer);
    if (const auto server = StreamFit::toPipeWire(AutoBuffer::kSmallestFrames).server) {
        const QString text = QObject::tr("PipeWire %1, with a quantum of %2 frames at %3 Hz.")
                                 .arg(server->version.c_str())
                                 .arg(server->quantumFrames)
                                 .arg(server->sampleRate);
        if (server->quantumFrames == 0) {
            return say(
                Diagnosis::Status::Warning,
                QObject::tr("PipeWire %1 answers, but its clock stands still. Restart it: systemctl --user "
                            "restart pipewire wireplumber")
                    .arg(server->version.c_str()));
        }
        return server->quantumSeconds() < PipeWireServer::kLongQuantumSeconds
                   ? say(Diagnosis::Status::Ok, text)
                   : say(Diagnosis::Status::Warning,
                         text +
                             QObject::tr(
                                 " The sound will trail a tracked head. If the computer can keep up, lower "
                                 "it: pw-metadata -n settings 0 clock.force-quantum 256"));
    }
    if (const std::optional<PulseServer> pulse = pulseAnswer.get()) {
        return say(Diagnosis::Status::Ok, QString("%1 %2.").arg(pulse->name.c_str(), pulse->version.c_str()));
    }
    if (JackTicket::aServerAnswers()) {
        return say(Diagnosis::Status::Ok, QObject::tr("A JACK server is running."));
    }
    return say(
        Diagnosis::Status::Warning,
        QObject::tr(
            "No PipeWire, PulseAudio or JACK with an output answers, so only a sound card that no other "
            "program uses can play. Start one: systemctl --user start pipewire wireplumber"));
}

Diagnoses checkJack() {
    if (JackTicket::aServerAnswers()) {
        return {{"jack", Diagnosis::Status::Ok, QObject::tr("A DAW can reach Periphon through JACK.")}};
    }
    if (isJackStuck()) {
        return {{"jack", Diagnosis::Status::Warning, whyJackIsStuck().c_str()}};
    }
    return {{"jack", Diagnosis::Status::Warning,
             QObject::tr("Only a DAW needs it. %1").arg(whyThereIsNoJack().c_str()) +
                 (pipeWireAnswers() ? "" : QObject::tr(" Start one of them before the DAW."))}};
}

Diagnoses checkSoundDevice(const DeviceChoice& choice) {
    using namespace std::chrono_literals;
    Silence source;
    const SoundOutput output(source, choice);
    OutputStatus status;
    for (const QDeadlineTimer deadline(1800ms);
         !deadline.hasExpired() && status.state != OutputStatus::State::Silent && status.callbackThread == 0;
         std::this_thread::sleep_for(10ms)) {
        status = output.status();
    }
    QString grantedBy;
    if (status.callbackThread != 0) {
        grantedBy = requestRealtimePriority(status.callbackThread);
        status.realtime = isRealtimeThread(status.callbackThread);
    }
    return checkSoundStream(status, grantedBy);
}

Diagnoses checkSoundStream(const OutputStatus& status, const QString& grantedBy) {
    if (status.state != OutputStatus::State::Sounding || status.callbackThread == 0) {
        const QString problem = status.problem.empty() ? QObject::tr("The sound device is slow to start.")
                                                       : withoutNames(status.problem.c_str());
        return {
            {"sound-device", status.problem.empty() ? Diagnosis::Status::Warning : Diagnosis::Status::Error,
             problem + QObject::tr(" Plug it in and start the sound server, or choose another of those that "
                                   "\"periphon devices\" lists.")}};
    }
    const auto device = std::ranges::find(status.devices, status.device, &DeviceInfo::name);
    const bool isKnown = device != status.devices.end();
    const QString way = isKnown && device->system == DeviceInfo::kJack ? QObject::tr("Through JACK")
                        : isKnown && device->isBareCard() ? QObject::tr("Straight to a sound card")
                                                          : QObject::tr("Through an ALSA plug-in");
    const QString size = isKnown && device->system == DeviceInfo::kJack ? QObject::tr("the server's buffer")
                         : status.framesToRemember > 0
                             ? QObject::tr("an automatic buffer of %1 frames").arg(status.bufferFrames)
                             : QObject::tr("a buffer of %1 frames").arg(status.bufferFrames);
    return {
        {"sound-device", Diagnosis::Status::Ok,
         QObject::tr("%1, at %2 Hz, with %3 and %4 ms of latency.")
             .arg(way, QString::number(status.sampleRate), size,
                  QString::number(1000 * status.latencySeconds, 'f', 1))},
        {"priority", status.realtime ? Diagnosis::Status::Ok : Diagnosis::Status::Warning,
         !status.realtime
             ? QObject::tr("The sound has no real-time priority, so a busy computer needs a larger buffer. "
                           "Install the package rtkit, and log in at the computer itself.")
         : grantedBy.isEmpty() ? QObject::tr("The sound has real-time priority.")
                               : QObject::tr("The sound has real-time priority, from %1.").arg(grantedBy)}};
}

} // namespace periphon
