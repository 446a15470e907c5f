#include "tracker/connection.h"

#include <QCoreApplication>
#include <QDeadlineTimer>

namespace periphon {
namespace {

using namespace std::chrono_literals;
using State = TrackerStatus::State;
using Kind = TrackerSpec::Kind;

constexpr auto kCommandPause = 100ms; // a WitMotion module misses a command that follows at once
constexpr auto kSilence = 1500ms;
constexpr auto kLongestAttempt = 70s;
constexpr int kFastEnough = 80; // readings a second
constexpr int kMostSpeedRequests = 3;

/// Its readings are a sensor's own, and have not been through another program.
bool isBareSensor(const TrackerSpec& spec) {
    return spec.kind == Kind::Bluetooth || spec.kind == Kind::Serial;
}

std::unique_ptr<Protocol> protocolFor(const TrackerSpec& spec) {
    const bool isOpentracks =
        spec.sender == OscSender::Usual && spec.target.toInt() == TrackerSpec::kOpentrackOscPort;
    return isBareSensor(spec)        ? makeStreamRecogniser()
           : spec.kind == Kind::Midi ? makeMidiRecogniser()
           : spec.kind == Kind::Osc  ? makeOscPosesOf(isOpentracks ? OscSender::Opentrack : spec.sender)
                                     : makeOpentrack();
}

} // namespace

Connection::Connection(TrackerSetup setup, CalibrationStore store, Outlets outlets,
                       std::optional<std::array<bool, 3>> inverted)
    : setup_(std::move(setup)), store_(std::move(store)), outlets_(std::move(outlets)), inverted_(inverted),
      follower_({}, isBareSensor(setup_.spec)), status_{.state = State::Connecting} {
    timer_.callOnTimeout([this] { tick(); });
    timer_.start(50ms);
    connect();
}

void Connection::connect() {
    linkFailed_ = bytesCame_ = false;
    speedRequests_ = 0;
    outbox_.clear();
    retryAt_ = Clock::now() + kLongestAttempt;
    protocol_ = protocolFor(setup_.spec);
    const Kind kind = setup_.spec.kind;
    link_ = kind == Kind::Bluetooth ? openBluetooth(setup_, attempts_++, *this)
            : kind == Kind::Serial  ? openSerial(setup_.spec, *this)
            : kind == Kind::Midi    ? openMidi(setup_.spec, *this)
                                    : openUdp(setup_, *this);
}

void Connection::opened(const TrackerSpec& spec, const QString& name) {
    if (linkFailed_) {
        return;
    }
    if (std::exchange(status_.device, spec) != spec) {
        Calibration calibration = store_.recall(spec.text());
        calibration.inverted = inverted_.value_or(calibration.inverted);
        follower_.setCalibration(calibration);
    }
    follower_.forgetSigns();
    if (failure_ && failure_->code != "lost") {
        failure_.reset();
    }
    status_.state = State::Waiting;
    status_.name = name;
    heardAt_ = Clock::now();
    nudgeAt_ = heardAt_ + 700ms;
}

void Connection::received(const QByteArrayList& pieces) {
    readings_.clear();
    for (const QByteArray& piece : pieces) {
        protocol_->read({piece.constData(), static_cast<std::size_t>(piece.size())}, readings_);
    }
    bytesCame_ = readings_.empty();
    if (readings_.empty() || !isOpen()) {
        return;
    }
    heardAt_ = Clock::now();
    nudgeAt_ = heardAt_ + kSilence;
    follower_.take(readings_, heardAt_, outlets_.reported);
    outlets_.moved(follower_.motion());
    if (std::exchange(status_.state, State::Tracking) != State::Tracking) {
        setup_.spec = status_.device; // reconnect only to this device
        hasTracked_ = true;
        failure_.reset();
        speedCheckAt_ = heardAt_;
    }
}

void Connection::failed(const Warning& cause) {
    if (!std::exchange(linkFailed_, true)) {
        failure_ = cause;
        status_.state = State::Connecting;
        status_.activity.clear();
        retryAt_ = Clock::now() + (cause.code == "wrong-pin" ? 10s : 1s);
    }
}

void Connection::tick() {
    const Clock::time_point now = Clock::now();
    if (isOpen()) {
        nudgeIfSilent(now);
        if (status_.state == State::Tracking) {
            keepAtSpeed(now);
            steerOwnCompass();
        }
        if (!outbox_.empty() && now >= writeAt_) {
            link_->write(QByteArray::fromStdString(outbox_.front()));
            outbox_.pop_front();
            writeAt_ = now + kCommandPause;
        }
    } else if (linkFailed_ || now >= retryAt_) {
        link_.reset();
        if (now >= retryAt_) {
            connect();
        }
    }
    publish();
}

void Connection::nudgeIfSilent(Clock::time_point now) {
    if (now < nudgeAt_) {
        return;
    }
    nudgeAt_ = now + 700ms;
    if (std::exchange(status_.state, State::Waiting) == State::Tracking) {
        follower_.forgetSigns();
    }
    link_->whileSilent(Seconds(now - heardAt_).count());
    if (outbox_.empty()) {
        send(protocol_->wake());
    }
}

void Connection::keepAtSpeed(Clock::time_point now) {
    const double hertz = follower_.signs().hertz();
    if (hertz == 0 || !outbox_.empty()) {
        return;
    }
    if (hertz < kFastEnough && now >= speedCheckAt_ && speedRequests_ <= kMostSpeedRequests) {
        speedCheckAt_ = now + 3s;
        if (++speedRequests_ <= kMostSpeedRequests) {
            send(protocol_->speedUp(link_->baud()));
        }
    } else if (now >= batteryCheckAt_) {
        batteryCheckAt_ = now + 10s;
        send(protocol_->askBattery());
    }
}

void Connection::steerOwnCompass() {
    const Calibrator* calibrator = follower_.calibrator();
    const bool wanted = calibrator != nullptr && calibrator->progress().step == Calibrator::Step::Compass &&
                        calibrator->progress().compass == Calibrator::Compass::ItsOwn;
    if (std::exchange(ownCompassRuns_, wanted) != wanted) {
        const bool isGood = calibrator != nullptr && calibrator->progress().compassIsGood;
        send(protocol_->calibrateCompass(wanted   ? CompassRoutine::Start
                                         : isGood ? CompassRoutine::Keep
                                                  : CompassRoutine::Drop));
    } else if (wanted && outbox_.empty()) {
        send(protocol_->askField());
    }
}

std::vector<Warning> Connection::troubles() const {
    std::vector<Warning> all;
    const auto add = [&](const char* code, const QString& message) {
        all.push_back({code, message.toStdString()});
    };
    const VitalSigns& signs = follower_.signs();
    const auto patience = hasTracked_ ? 2s : isBareSensor(setup_.spec) ? 8s : 5s; // to try every baud rate
    if (failure_) {
        all.push_back(*failure_);
    } else if (status_.state == State::Waiting && Clock::now() > heardAt_ + patience) {
        add("silent",
            (hasTracked_
                 ? QObject::tr(
                       "The tracker (%1) has stopped sending. The pose holds, and the mouse still works.")
             : bytesCame_ ? QObject::tr("What comes from the tracker (%1) is in no form that Periphon knows.")
                          : QObject::tr("Nothing has come from the tracker (%1) yet."))
                .arg(status_.name));
    }
    if (speedRequests_ > kMostSpeedRequests && signs.hertz() > 0 && signs.hertz() < 40 &&
        !protocol_->speedUp(0).empty()) {
        add("slow", QObject::tr("The tracker was asked for 100 readings a second, but still sends few. "
                                "Switch it off and on again."));
    }
    if (signs.isBatteryLow()) {
        add("battery",
            QObject::tr("The tracker's battery is nearly flat, which makes it drift. Charge it soon."));
    }
    if (signs.drift() > 0 && isBareSensor(setup_.spec)) {
        add("drift", QObject::tr("The tracker's heading drifts. Re-centre with R; if it goes on, charge the "
                                 "tracker and calibrate it."));
    }
    if (storeFailed_) {
        add("store",
            QObject::tr(
                "The calibration holds for now, but cannot be saved: the settings folder is not writable."));
    }
    return all;
}

void Connection::publish() {
    const VitalSigns& signs = follower_.signs();
    const bool tracking = status_.state == State::Tracking;
    status_.protocol = tracking ? QString::fromStdString(protocol_->name()) : QString();
    status_.hertz = tracking ? static_cast<int>(std::lround(signs.hertz())) : 0;
    status_.baud = tracking ? link_->baud() : 0;
    status_.volts =
        tracking && signs.volts() ? std::optional(std::round(100 * *signs.volts()) / 100) : std::nullopt;
    status_.troubles = troubles();
    status_.calibration = follower_.calibration();
    status_.hasRawCompass = follower_.hasRawCompass();
    status_.isFieldDisturbed = follower_.isFieldDisturbed();
    status_.calibrating =
        follower_.calibrator() != nullptr ? std::optional(follower_.calibrator()->progress()) : std::nullopt;
    if (status_ != published_) {
        outlets_.changed(published_ = status_);
    }
}

void Connection::recentre() {
    follower_.recentre(Clock::now());
    outlets_.moved(follower_.motion());
}

void Connection::invert(const std::array<bool, 3>& axes) {
    Calibration calibration = follower_.calibration();
    calibration.inverted = axes;
    useCalibration(calibration);
}

void Connection::beginCalibrating() {
    follower_.beginCalibrating(!protocol_->calibrateCompass(CompassRoutine::Start).empty());
}

void Connection::finishCompass() {
    if (Calibrator* calibrator = follower_.calibrator()) {
        calibrator->finishCompass();
    }
}

void Connection::endCalibrating(bool keep) {
    if (const Calibrator* calibrator = follower_.calibrator(); calibrator != nullptr && keep) {
        useCalibration(Calibration(calibrator->result()));
    } else if (calibrator != nullptr) {
        follower_.setCalibration(Calibration(follower_.calibration()));
    }
}

void Connection::flushCommands() {
    endCalibrating(false);
    for (const QDeadlineTimer limit(1s); status_.state == State::Tracking &&
                                         (ownCompassRuns_ || Clock::now() < writeAt_ || !outbox_.empty()) &&
                                         !limit.hasExpired();) {
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
}

void Connection::useCalibration(const Calibration& calibration) {
    if (status_.device.kind != Kind::None) {
        follower_.setCalibration(calibration);
        storeFailed_ = !store_.remember(status_.device.text(), calibration);
    }
}

} // namespace periphon
