#include "app/features/show/remote_control.h"

namespace periphon {
namespace {

constexpr std::string_view kPrefix = "/periphon/";
constexpr std::size_t kMostWaiting = 64;

} // namespace

RemoteControl::RemoteControl(Playhead& playhead, Gaze& gaze, Notices& notices, int port, bool allowsNetwork,
                             PassOn passOn)
    : playhead_(playhead), gaze_(gaze), notices_(notices), passOn_(std::move(passOn)),
      inbox_(Inbox::udp(port, allowsNetwork),
             {[this](const QByteArray& datagram, Clock::time_point at) { hear(datagram, at); },
              [this](const QString& trouble) {
                  QMetaObject::invokeMethod(this, [this, trouble] { notices_.hold("remote", trouble); });
              }}) {}

// Of consecutive messages to one address only the last is kept, so a flood costs the window little.
void RemoteControl::hear(const QByteArray& datagram, Clock::time_point at) {
    for (const OscMessage& message : readOsc(datagram.toStdString())) {
        if (!message.address.starts_with(kPrefix)) {
            passOn_(message, at);
            continue;
        }
        const bool isRelease = message.numbers == std::vector{0.0} && message.address != "/periphon/seek" &&
                               message.address != "/periphon/volume" && message.address != "/periphon/look";
        const std::lock_guard lock(mutex_);
        if (isRelease) { // a controller's button sends 1 as it is pressed, and 0 as it is let go
            continue;
        }
        if (waiting_.empty()) {
            QMetaObject::invokeMethod(this, &RemoteControl::executeQueued);
        } else if (waiting_.back().address == message.address || waiting_.size() == kMostWaiting) {
            waiting_.pop_back();
        }
        waiting_.push_back(message);
    }
}

void RemoteControl::executeQueued() {
    std::unique_lock lock(mutex_);
    const std::vector<OscMessage> messages = std::exchange(waiting_, {});
    lock.unlock();
    for (const OscMessage& message : messages) {
        execute(message.address.substr(kPrefix.size()), message.numbers);
    }
}

void RemoteControl::execute(const std::string& order, const std::vector<double>& numbers) {
    const auto angle = [&](std::size_t index) {
        return Degrees(index < numbers.size() ? numbers[index] : 0).wrapped();
    };
    if (order == "play" || order == "pause") {
        if (playhead_.isPlaying() != (order == "play") || playhead_.windingSpeed() != 0) {
            playhead_.setPlaying(order == "play");
        }
    } else if (order == "recentre" || order == "recenter") {
        gaze_.recentre();
    } else if (order == "card") {
        emit cardWanted();
    } else if (numbers.empty()) {
        return;
    } else if (order == "seek") {
        playhead_.seek(numbers.front());
    } else if (order == "volume") {
        emit volumeWanted(numbers.front());
    } else if (order == "look") {
        Viewpoint view = gaze_.viewpoint().facing({angle(0), angle(1)});
        view.roll = angle(2);
        gaze_.set(view);
    }
}

} // namespace periphon
