#include "app/features/audition/daw.h"

#include "tracker/protocols/osc_packet.h"

namespace periphon {

using namespace std::chrono_literals;
using Kind = ChaseSpec::Kind;

Daw::Daw(Loader& loader, Playhead& playhead, Notices& notices, Player& player)
    : loader_(loader), playhead_(playhead), notices_(notices), player_(player) {
    timer_.callOnTimeout(this, &Daw::poll);
}

Daw::~Daw() {
    if (input_) {
        input_->close(); // a deck may keep the input alive after the chase has been destroyed
    }
}

void Daw::use(const DawChoice& choice) {
    const DawChoice before = std::exchange(choice_, choice);
    if (const std::optional<InputSpec> capture = choice.capture(); capture != before.capture()) {
        if (input_) {
            input_->close();
        }
        input_ = capture
                     ? std::make_shared<LiveInput>(
                           *capture, [&chase = playhead_.chase()](
                                         const DawTime& time, Clock::time_point at) { chase.hear(time, at); })
                     : nullptr;
        inputRate_ = InputRing::kUsualRate;
        if (choice.takesSound || before.takesSound) {
            loader_.setLiveInput(liveSound());
        }
    }
    if (choice.chase != before.chase) {
        openChase();
    }
    if (input_ || choice.chase.kind != Kind::None) {
        timer_.start(100ms);
    } else {
        timer_.stop();
    }
    poll();
}

int Daw::reaperPort() const {
    return !choice_.chase.target.isEmpty() ? choice_.chase.target.toInt()
           : sharedPort_ > 0               ? sharedPort_
                                           : ChaseSpec::kReaperPort;
}

void Daw::openChase() {
    Chase& chase = playhead_.chase();
    inbox_.reset();
    transport_.reset();
    chase.release();
    notices_.withdraw("chase");
    const std::lock_guard lock(mutex_);
    reaper_ = choice_.chase.kind == Kind::Reaper ? std::optional(ReaperReader()) : std::nullopt;
    const auto tell = [this, spec = choice_.chase](const QString& trouble) {
        QMetaObject::invokeMethod(
            this, [=, this] { notices_.hold("chase", spec == choice_.chase ? trouble : QString()); });
    };
    if (choice_.chase.kind == Kind::Mtc) {
        const auto hear = [&chase, reader = MtcReader()](const QByteArray& bytes,
                                                         Clock::time_point at) mutable {
            if (const std::optional<DawTime> time =
                    reader.read({reinterpret_cast<const std::uint8_t*>(bytes.constData()),
                                 static_cast<std::size_t>(bytes.size())},
                                at)) {
                chase.hear(*time, at);
            }
        };
        inbox_ =
            std::make_unique<Inbox>([name = choice_.chase.target](
                                        LinkListener& listener) { return openMidiTimecode(name, listener); },
                                    Inbox::Outlets{hear, tell});
    } else if (choice_.chase.kind == Kind::Jack) {
        transport_ = std::make_unique<JackTransport>(
            [&chase](const DawTime& time, Clock::time_point at) { chase.hear(time, at); },
            [tell](const std::string& trouble) { tell(QString::fromStdString(trouble)); });
    } else if (reaper_ && reaperPort() != sharedPort_) {
        const auto hear = [this](const QByteArray& datagram, Clock::time_point at) {
            for (const OscMessage& message : readOsc(datagram.toStdString())) {
                hearOsc(message, at);
            }
        };
        inbox_ =
            std::make_unique<Inbox>(Inbox::udp(reaperPort(), allowsNetwork_), Inbox::Outlets{hear, tell});
    }
}

void Daw::hearOsc(const OscMessage& message, Clock::time_point at) {
    const std::lock_guard lock(mutex_);
    if (const std::optional<DawTime> time =
            reaper_
                ? reaper_->read(message.address, message.numbers.empty() ? 1 : message.numbers.front(), at)
                : std::nullopt) {
        playhead_.chase().hear(*time, at);
    }
}

void Daw::poll() {
    status_ = input_ ? input_->status() : LiveInput::Status();
    notices_.hold("input", status_.problem.empty() ? QString()
                                                   : QString::fromStdString(status_.problem) +
                                                         tr(" The input is taken as soon as it is there."));
    if (liveSound() &&
        std::exchange(inputRate_, input_->ring().sampleRate()) != input_->ring().sampleRate()) {
        loader_.setLiveInput(liveSound());
    }
    delaySeconds_ += 0.3 * (player_.health().liveDelaySeconds - delaySeconds_);
    playhead_.chase().align(
        {choice_.start, choice_.offset.seconds(playhead_.timebase().frameRate), delaySeconds_});
    emit changed();
}

bool Daw::isPartlyConnected() const {
    return choice_.takesSound && status_.isConnected && status_.connectedChannels < choice_.input.channels;
}

QString Daw::inputState() const {
    if (!status_.isOpen) {
        return QString::fromStdString(status_.problem);
    }
    if (!status_.isConnected) {
        return choice_.takesSound ? tr("Connect the DAW to the JACK ports Periphon:in_1 to in_%1.")
                                        .arg(choice_.input.channels)
                                  : tr("Connect the timecode to the JACK port Periphon:ltc.");
    }
    if (isPartlyConnected()) {
        return tr("Only %1 of the %2 channels are connected. Widen the DAW's bus, or choose a lower order.")
            .arg(status_.connectedChannels)
            .arg(choice_.input.channels);
    }
    return choice_.takesSound ? tr("%1 Hz; heard %2 ms after it arrives.")
                                    .arg(inputRate_)
                                    .arg(std::lround(1000 * delaySeconds_))
                              : QString();
}

QString Daw::chaseState() const {
    if (const std::optional<Chase::Lead> lead = playhead_.chase().at(Clock::now())) {
        return tr("The DAW is at %1%2. The film starts at %3%4.")
            .arg(lead->dawTime.text().c_str(), lead->isOutside ? tr(", outside the film") : "",
                 lead->start.text().c_str(), lead->isStartAGuess ? tr(" (a guess)") : "");
    }
    switch (choice_.chase.kind) {
    case Kind::Mtc:
        return tr("Waiting for MIDI time code at %1.")
            .arg(choice_.chase.target.isEmpty() ? "Periphon-MIDI:timecode" : choice_.chase.target);
    case Kind::Reaper:
        return tr("Waiting for REAPER's OSC at port %1.").arg(reaperPort());
    case Kind::Jack:
        return tr("Waiting for the JACK transport to move.");
    case Kind::Ltc:
        return choice_.input.isJack() ? tr("Waiting for LTC at Periphon:ltc.")
                                      : tr("Waiting for LTC on channel %1 of the input.")
                                            .arg(choice_.takesSound ? choice_.input.channels + 1 : 1);
    default:
        return {};
    }
}

QString Daw::summary() const {
    const std::optional<Chase::Lead> lead = playhead_.chase().at(Clock::now());
    QStringList parts;
    if (choice_.takesSound) {
        parts << (!status_.isConnected  ? tr("input not connected")
                  : isPartlyConnected() ? tr("input partly connected")
                                        : tr("live"));
    }
    if (choice_.chase.kind != Kind::None) {
        parts << (!lead                 ? tr("waiting for the DAW")
                  : lead->isOutside     ? tr("the DAW is outside the film")
                  : lead->isStartAGuess ? tr("chasing (start guessed)")
                                        : tr("chasing"));
    }
    return parts.join(", ");
}

} // namespace periphon
