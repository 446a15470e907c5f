#include "engine/device/jack_ticket.h"
#include "tracker/links/link.h"

#include <QObject>

#include <RtMidi.h>

#include <map>
#include <mutex>

namespace periphon {
namespace {

constexpr const char* kClient = "Periphon-MIDI"; // the plain name is left to the live input

void ignoreError(RtMidiError::Type /*type*/, const std::string& /*text*/, void* /*user*/) {}

/// A base class, so that the ticket outlives the client.
struct TicketHolder {
    std::optional<JackTicket> ticket;
};

template <typename Port>
struct Client : TicketHolder, Port {
    Client(std::optional<JackTicket> own, RtMidi::Api system)
        : TicketHolder{std::move(own)}, Port(system, kClient) {}
    bool hasLostItsServer() const { return ticket && ticket->hasServerDied(); }
};

/// Null where that system is not running.
template <typename Port>
std::unique_ptr<Client<Port>> clientOf(RtMidi::Api system) {
    std::optional<JackTicket> ticket = system == RtMidi::UNIX_JACK ? JackTicket::take() : std::nullopt;
    if (system == RtMidi::UNIX_JACK && !(ticket && ticket->hasServer())) {
        return nullptr;
    }
    try {
        auto client = std::make_unique<Client<Port>>(std::move(ticket), system);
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

/// -1 if there is none. A DAW has several MIDI ports, and names the one for time code so.
int portNamed(RtMidi* client, const QString& part, bool wantsTimecode = false) {
    const QStringList names = portsOf(client);
    const QStringList matches =
        names.contains(part) ? QStringList{part} : names.filter(part, Qt::CaseInsensitive);
    const QStringList best = (wantsTimecode ? matches.filter("MTC") : QStringList()) + matches;
    return best.isEmpty() ? -1 : static_cast<int>(names.indexOf(best.first()));
}

/// Brings messages from RtMidi's threads to the link's.
class Mailbox {
public:
    explicit Mailbox(LinkListener& listener) : listener_(listener) {}

    /// `port` must end before this does.
    void takeFrom(RtMidiIn& port, bool wantsTimecode) {
        port.ignoreTypes(false, !wantsTimecode, true); // system-exclusive messages are always wanted
        port.setCallback(arrive, this);
    }

private:
    /// On RtMidi's thread.
    static void arrive(double /*seconds*/, std::vector<unsigned char>* message, void* self) {
        constexpr int kMostWaiting = 1024;
        constexpr std::size_t kLongest = 64;
        auto& link = *static_cast<Mailbox*>(self);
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
    QObject ownThread_;
    std::mutex mutex_;
    QByteArrayList waiting_;
};

class MidiLink final : public Link {
public:
    MidiLink(const TrackerSpec& spec, LinkListener& listener, bool isTimecode)
        : listener_(listener), name_(spec.target), isTimecode_(isTimecode), mailbox_(listener) {
        for (const RtMidi::Api system : systems()) {
            in_ = clientOf<RtMidiIn>(system);
            if (const int port = portNamed(in_.get(), name_, isTimecode); port >= 0) {
                mailbox_.takeFrom(*in_, isTimecode);
                in_->openPort(port, isTimecode ? "timecode" : "tracker");
                if (!in_->isPortOpen()) {
                    listener.failed("midi", QObject::tr("The MIDI port \"%1\" is busy.").arg(name_));
                    return;
                }
                out_ = isTimecode ? nullptr : clientOf<RtMidiOut>(system);
                if (const int back = portNamed(out_.get(), name_); back >= 0) {
                    out_->openPort(back, "commands");
                }
                listener.opened(spec, name_);
                return;
            }
        }
        in_.reset();
        listener.failed("midi", QObject::tr("No MIDI port has \"%1\" in its name.").arg(name_) +
                                    (isTimecode ? "" : QObject::tr(" Plug the tracker in.")));
    }

    void write(const QByteArray& bytes) override {
        if (out_ && out_->isPortOpen()) {
            out_->sendMessage(reinterpret_cast<const unsigned char*>(bytes.constData()), bytes.size());
        }
    }

    // A port that came back under the same name is no longer connected to ours, so a tracker's silence always
    // starts afresh.
    void whileSilent(double seconds) override {
        if (!in_ || in_->hasLostItsServer() || portNamed(in_.get(), name_) < 0 ||
            (seconds > 5 && !isTimecode_)) {
            listener_.failed(
                "lost",
                QObject::tr("Nothing comes from the MIDI %1 \"%2\". It is taken back when it returns.")
                    .arg(isTimecode_ ? "port" : "tracker", name_));
        }
    }

private:
    LinkListener& listener_;
    QString name_;
    bool isTimecode_;
    Mailbox mailbox_;
    std::unique_ptr<Client<RtMidiIn>> in_;
    std::unique_ptr<Client<RtMidiOut>> out_;
};

/// A port of its own on each MIDI system, as soon as that runs.
class OfferedMidiLink final : public Link {
public:
    explicit OfferedMidiLink(LinkListener& listener) : mailbox_(listener) {
        offer();
        if (ports_.empty()) {
            listener.failed("midi",
                            QObject::tr("There is no MIDI system: neither ALSA's sequencer nor JACK runs."));
        } else {
            listener.opened({}, {});
        }
    }

    void whileSilent(double /*seconds*/) override { offer(); }

private:
    void offer() {
        std::erase_if(ports_, [](const auto& port) { return port.second->hasLostItsServer(); });
        for (const RtMidi::Api system : systems()) {
            if (auto port = ports_.contains(system) ? nullptr : clientOf<RtMidiIn>(system)) {
                bool hasFailed = false;
                port->setErrorCallback([](RtMidiError::Type /*type*/, const std::string& /*text*/,
                                          void* flag) { *static_cast<bool*>(flag) = true; },
                                       &hasFailed);
                mailbox_.takeFrom(*port, true);
                port->openVirtualPort("timecode");
                port->setErrorCallback(ignoreError);
                if (!hasFailed) {
                    ports_[system] = std::move(port);
                }
            }
        }
    }

    Mailbox mailbox_;
    std::map<RtMidi::Api, std::unique_ptr<Client<RtMidiIn>>> ports_;
};

} // namespace

std::unique_ptr<Link> openMidi(const TrackerSpec& spec, LinkListener& listener) {
    return std::make_unique<MidiLink>(spec, listener, false);
}

std::unique_ptr<Link> openMidiTimecode(const QString& name, LinkListener& listener) {
    if (name.isEmpty()) {
        return std::make_unique<OfferedMidiLink>(listener);
    }
    return std::make_unique<MidiLink>(TrackerSpec{TrackerSpec::Kind::Midi, name}, listener, true);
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
            if (!name.startsWith("Midi Through") && !name.startsWith("Periphon") &&
                !found.contains(tracker)) {
                found << tracker;
            }
        }
    }
    return found;
}

} // namespace periphon
