#include "app/features/tracking/tracking.h"

namespace periphon {

Tracking::Tracking(Player& player, TrackerThread& thread, Settings& settings, Notices& notices)
    : player_(player), settings_(settings), notices_(notices),
      tracker_(thread, storedCalibrations(settings),
               [&player](const HeadMotion& motion) { player.track(motion); }) {
    connect(&tracker_, &Tracker::changed, this, &Tracking::adopt);
    connect(&tracker_, &Tracker::sendingFailed, this, [this](const QString& cause) {
        notices_.post({"sending", cause});
    });
    connect(&poll_, &QTimer::timeout, this, &Tracking::pollHead);
    poll_.setInterval(16);
}

void Tracking::startWith(const TrackerChoice& choice, const std::optional<std::array<bool, 3>>& inverted) {
    choice_ = choice;
    tracker_.use(choice.setup, inverted);
    apply({.setup = choice.setup});
}

void Tracking::change(const std::function<void(TrackerChoice&)>& edit) {
    const TrackerChoice before = choice_;
    edit(choice_);
    storeChanges(settings_, before, choice_);
    apply(before);
}

void Tracking::apply(const TrackerChoice& before) {
    const TrackerSpec& spec = choice_.setup.spec;
    if (choice_.setup != before.setup) {
        tracker_.use(choice_.setup);
    }
    if (choice_.target != before.target || spec != before.setup.spec) {
        const std::optional<PoseTarget>& target = choice_.target;
        const bool feedsItself = target && spec.kind == TrackerSpec::Kind::Osc &&
                                 spec.target.toInt() == target->port &&
                                 QStringList{"", "localhost", "127.0.0.1", "::1"}.contains(target->host);
        notices_.withdraw("sending");
        if (feedsItself) {
            notices_.post(
                {"sending",
                 tr("The orientation is not sent, because port %1 is Periphon's own.").arg(target->port)});
        }
        tracker_.sendTo(feedsItself ? std::nullopt : target);
    }
    player_.setTracked(turnsTheSound());
    emit changed();
}

void Tracking::letHeadTurnPicture(bool turns) {
    choice_.turnsPicture = turns;
    emit changed();
}

void Tracking::pairAgain() {
    tracker_.use(choice_.setup, {}, true);
}

void Tracking::setOnSpeakers(bool onSpeakers) {
    if (std::exchange(onSpeakers_, onSpeakers) != onSpeakers) {
        apply(choice_);
    }
}

void Tracking::adopt(const TrackerStatus& status) {
    const bool wasTracking = isTracking();
    status_ = status;
    pollHead(); // otherwise a show mistakes the jump to the first pose for a headset being picked up
    if (isTracking() && !wasTracking && status.device.kind == TrackerSpec::Kind::Bluetooth &&
        choice_.setup.spec.kind == TrackerSpec::Kind::Bluetooth) {
        choice_.setup.spec = status.device;
        storeTracker(settings_, choice_.setup);
    }
    QStringList keys;
    for (const Warning& trouble : status.troubles) {
        keys << "tracker/" + QString::fromStdString(trouble.code);
        notices_.post({keys.last(), QString::fromStdString(trouble.message), tr("Head tracker…"),
                       [this] { emit needsAttention(); }});
    }
    notices_.withdraw("tracker/", keys);
    if (status.state == TrackerStatus::State::Off && !headset_) {
        poll_.stop();
    } else if (!poll_.isActive()) {
        poll_.start();
    }
    emit changed();
}

void Tracking::setHeadset(const std::optional<Headset>& headset) {
    const std::optional<Headset> before = std::exchange(headset_, headset);
    if (before.has_value() != headset.has_value()) {
        tracker_.useHeadset(
            headset ? std::optional(HeadsetLink::Source{
                          headset->poseAt, [&player = player_] { return player.secondsUntilHeard(); }})
                    : std::nullopt);
        poll_.start();
    } else if (!headset || (before->isTracking == headset->isTracking && before->isWorn == headset->isWorn)) {
        return;
    }
    emit changed();
}

void Tracking::pollHead() {
    if (const Orientation head = tracker_.head(); head != head_) {
        head_ = head;
        emit headMoved();
    }
}

QString Tracking::summary() const {
    if (!isTracking()) {
        return status_.state == TrackerStatus::State::Off ? QString() : tr("no tracker signal");
    }
    return (status_.volts ? tr("tracking, %1 V").arg(*status_.volts, 0, 'f', 1) : tr("tracking")) +
           (turnsTheSound() ? QString() : tr(" (not turning the speakers)"));
}

} // namespace periphon
