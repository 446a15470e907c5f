#include "tracker/links/link.h"

#include <QObject>

#include <RtMidi.h>

#include <mutex>

namespace periphon {
namespace {

constexpr const char* kClient = "Periphon";

void ignoreError(RtMidiError::Type /*type*/, const std::string& /*text*/, void* /*user*/) {}

/// Null where that system is not running.
template <typename Client>
std::unique_ptr<Client> clientOf(RtMidi::Api system) {
    try {
        auto client = std::make_unique<Client>(system, kClient);
        client->setErrorCallback(ignoreError);
        return client;
    } catch (const RtMidiError&) {
        return nullptr;
    }
}

std::vector<RtMidi::Api> systems() {
    std::vector<RtMidi::Api> compiled;
    RtMidi::getCompiledApi(compiled);
    return compiled;
}

QStringList portsOf(RtMidi* client) {
    QStringList names;
    for (unsigned port = 0; client != nullptr && port < client->getPortCount(); ++port) {
        names << QString::fromStdString(client->getPortName(port));
    }
    return names;
}

/// -1 if there is none.
int portNamed(RtMidi* client, const QString& part) {
    const QStringList names = portsOf(client);
    const QStringList matches =
        names.contains(part) ? QStringList{part} : names.filter(part, Qt::CaseInsensitive);
    return matches.isEmpty() ? -1 : static_cast<int>(names.indexOf(matches.first()));
}

class MidiLink final : public Link {
public:
    MidiLink(const TrackerSpec& spec, LinkListener& listener) : listener_(listener), name_(spec.target) {
        for (const RtMidi::Api system : systems()) {
            in_ = clientOf<RtMidiIn>(system);
            if (const int port = portNamed(in_.get(), name_); port >= 0) {
                in_->ignoreTypes(false, true, true); // system-exclusive messages are wanted
                in_->setCallback(arrive, this);
                in_->openPort(port, "tracker");
                out_ = clientOf<RtMidiOut>(system);
                if (const int back = portNamed(out_.get(), name_); back >= 0) {
                    out_->openPort(back, "commands");
                }
                listener.opened(spec, name_);
                return;
            }
        }
        listener.failed("midi",
                        QObject::tr("No MIDI port has \"%1\" in its name. Plug the tracker in.").arg(name_));
    }
    ~MidiLink() override { in_.reset(); } // which ends its thread

    void write(const QByteArray& bytes) override {
        if (out_ && out_->isPortOpen()) {
            out_->sendMessage(reinterpret_cast<const unsigned char*>(bytes.constData()), bytes.size());
        }
    }
    // A port that came back under the same name is no longer connected to ours, so silence always starts
    // afresh.
    void whileSilent(double seconds) override {
        if (portNamed(in_.get(), name_) < 0 || seconds > 5) {
            listener_.failed(
                "lost",
                QObject::tr("Nothing comes from the MIDI tracker \"%1\". It is taken back when it returns.")
                    .arg(name_));
        }
    }

private:
    /// On RtMidi's thread.
    static void arrive(double /*seconds*/, std::vector<unsigned char>* message, void* self) {
        constexpr int kMostWaiting = 1024;
        constexpr std::size_t kLongest = 64;
        auto& link = *static_cast<MidiLink*>(self);
        const std::lock_guard lock(link.mutex_);
        if (link.waiting_.size() < kMostWaiting && message->size() <= kLongest) {
            link.waiting_ << QByteArray(reinterpret_cast<const char*>(message->data()), std::ssize(*message));
            if (link.waiting_.size() == 1) {
                QMetaObject::invokeMethod(&link.ownThread_,
                                          [&link] { link.listener_.received(link.takeWaiting()); });
            }
        }
    }

    QByteArrayList takeWaiting() {
        const std::lock_guard lock(mutex_);
        return std::exchange(waiting_, {});
    }

    LinkListener& listener_;
    QString name_;
    QObject ownThread_;
    std::mutex mutex_;
    QByteArrayList waiting_;
    std::unique_ptr<RtMidiIn> in_;
    std::unique_ptr<RtMidiOut> out_;
};

} // namespace

std::unique_ptr<Link> openMidi(const TrackerSpec& spec, LinkListener& listener) {
    return std::make_unique<MidiLink>(spec, listener);
}

QList<FoundTracker> midiPorts() {
    QList<FoundTracker> found;
    for (const RtMidi::Api system : systems()) {
        for (const QString& port : portsOf(clientOf<RtMidiIn>(system).get())) {
            // ALSA's numbers, which follow the device's name, change when it is plugged in again.
            const QString name = system == RtMidi::LINUX_ALSA ? port.section(':', 0, 0) : port;
            const FoundTracker tracker{
                {TrackerSpec::Kind::Midi, name},
                name,
                QString(name).remove(' ').contains("HeadTracker", Qt::CaseInsensitive)};
            if (!name.startsWith("Midi Through") && !name.startsWith(kClient) && !found.contains(tracker)) {
                found << tracker;
            }
        }
    }
    return found;
}

} // namespace periphon
