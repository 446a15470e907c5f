#include "app/features/monitor/output_control.h"

#include "app/background.h"
#include "app/platform/realtime_request.h"
#include "engine/dsp/levels.h"

#include <QThreadPool>

namespace periphon {

using namespace std::chrono_literals;

OutputControl::OutputControl(Player& player, SoundOutput& output, DeviceChoice choice, Settings& settings,
                             Notices& notices)
    : player_(player), output_(output), settings_(settings), notices_(notices), choice_(std::move(choice)),
      volumePercent_(storedVolumePercent(settings)), status_(output.status()) {
    applyGain();
    connect(&pollTimer_, &QTimer::timeout, this, &OutputControl::poll);
    pollTimer_.start(100ms);
}

// A cubic law, as sound servers use: even steps of the slider sound even.
double OutputControl::volumeDecibels() const {
    return 60 * std::log10(volumePercent_ / 100.0);
}

void OutputControl::applyGain() {
    player_.setGain(muted_ || volumePercent_ == 0
                        ? 0
                        : static_cast<float>(gainOf(volumeDecibels() - (dimmed_ ? 20 : 0))));
    emit changed();
}

void OutputControl::setVolumePercent(int percent) {
    useVolumePercent(percent);
    storeVolumePercent(settings_, volumePercent_);
}

void OutputControl::useVolumePercent(int percent) {
    volumePercent_ = std::clamp(percent, 0, loudestPercent_);
    muted_ = false;
    applyGain();
}

void OutputControl::setLoudestPercent(int percent) {
    loudestPercent_ = percent;
    useVolumePercent(volumePercent_);
}

void OutputControl::setDimmed(bool dimmed) {
    dimmed_ = dimmed;
    applyGain();
}

void OutputControl::emphasise(const std::function<void(EmphasisSettings&)>& edit) {
    edit(emphasis_);
    player_.emphasise(emphasis_);
    emit changed();
}

void OutputControl::setMuted(bool muted) {
    muted_ = muted;
    applyGain();
}

void OutputControl::chooseDevice(const std::string& name) {
    choice_.name = name;
    if (choice_.automaticFrom) {
        choice_.automaticFrom = storedAutomaticBuffer(settings_, name);
    }
    storeDeviceName(settings_, name);
    output_.choose(choice_);
    status_.hasOnlyStereo = false; // that was said of the last device
    emit changed();
}

void OutputControl::chooseBuffer(std::optional<int> frames) {
    choice_.bufferFrames = frames.value_or(DeviceChoice().bufferFrames);
    choice_.automaticFrom =
        frames ? std::nullopt : std::optional(storedAutomaticBuffer(settings_, choice_.name));
    storeBufferFrames(settings_, frames);
    output_.choose(choice_);
    emit changed();
}

void OutputControl::setRouting(const Routing& routing) {
    if (std::exchange(choice_.routing, routing) != routing) {
        output_.choose(choice_);
    }
}

void OutputControl::restartDropoutCount() {
    poll();
    earlierDropouts_ = status_.dropouts;
    emit changed();
}

void OutputControl::poll() {
    player_.collectGarbage();
    const Player::Health health = player_.health();
    for (const Warning& warning : health.warnings) {
        notices_.post(
            {"media/" + QString::fromStdString(warning.code), QString::fromStdString(warning.message)});
    }
    if (std::exchange(limitedBlocks_, health.limitedBlocks) < health.limitedBlocks) {
        limiterLight_.setRemainingTime(1500ms);
    }
    const OutputStatus status = output_.status();
    const bool limiting = !limiterLight_.hasExpired();
    if (status != status_ || limiting != limiting_ || health.starvations != starvations_) {
        followAutomaticBuffer(std::exchange(status_, status));
        limiting_ = limiting;
        starvations_ = health.starvations;
        emit changed();
    }
    reportDevice();
    askForPriority();
}

void OutputControl::followAutomaticBuffer(const OutputStatus& before) {
    const int learnt = status_.framesToRemember;
    if (learnt == 0 || learnt == choice_.automaticFrom.value_or(learnt) ||
        status_.chosenName != choice_.name) {
        return;
    }
    choice_.automaticFrom = learnt;
    storeAutomaticBuffer(settings_, choice_.name, learnt);
    if (status_.bufferFrames > before.bufferFrames) {
        notices_.post(
            {"buffer", tr("The computer could not keep up, so the sound now has a larger buffer, and follows "
                          "your turns a little later. Sound > Buffer size has fixed sizes.")});
        QTimer::singleShot(15s, this, [this] { notices_.dismiss("buffer"); }); // the notice needs no action
    }
}

// RealtimeKit takes 25 requests from a user in 20 seconds, and a failing device is reopened more often.
void OutputControl::askForPriority() {
    if (const int thread = status_.callbackThread;
        thread != 0 && thread != threadAskedFor_ && nextPriorityRequest_.hasExpired()) {
        threadAskedFor_ = thread;
        nextPriorityRequest_.setRemainingTime(3s);
        runOn(*QThreadPool::globalInstance(), [thread] { requestRealtimePriority(thread); });
    }
}

void OutputControl::reportDevice() {
    if (status_.state == OutputStatus::State::Sounding) {
        overlooked_.clear();
    }
    if (status_.state != OutputStatus::State::Silent || status_.problem == overlooked_) {
        notices_.withdraw("device");
        return;
    }
    Notice notice{
        "device",
        (choice_.routing.outputs() > 2
             ? tr("%1 Playing silently; choose another device, or fewer speakers, in the Sound menu.")
             : tr("%1 Playing silently; sound returns as soon as the device does."))
            .arg(status_.problem.c_str())};
    // Never switch devices automatically: sound meant for headphones must not suddenly fill a room.
    if (choice_.routing.outputs() > 2) {
        notice.remedy = tr("Back to headphones");
        notice.applyRemedy = [this] { emit headphonesWanted(); };
    } else if (!choice_.name.empty() && !status_.devices.empty()) {
        notice.remedy = tr("Use the default device");
        notice.applyRemedy = [this] { chooseDevice(""); };
    }
    notices_.post(notice);
}

} // namespace periphon
