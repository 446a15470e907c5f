#include "app/session/listening.h"
#include "engine/dsp/levels.h"

namespace periphon {

using namespace std::chrono_literals;

Listening::Listening(Player& player, SoundOutput& output, DeviceChoice choice, Settings& settings,
                     Notices& notices)
    : player_(player), output_(output), settings_(settings), notices_(notices), choice_(std::move(choice)),
      volumePercent_(settings.volumePercent()), status_(output.status()) {
    applyGain();
    connect(&pollTimer_, &QTimer::timeout, this, &Listening::poll);
    pollTimer_.start(100ms);
}

// A cubic law, as sound servers use: even steps of the slider sound even.
double Listening::volumeDecibels() const {
    return 60 * std::log10(volumePercent_ / 100.0);
}

void Listening::applyGain() {
    player_.setGain(muted_ || volumePercent_ == 0
                        ? 0
                        : static_cast<float>(gainOf(volumeDecibels() - (dimmed_ ? 20 : 0))));
    emit changed();
}

void Listening::setVolumePercent(int percent) {
    useVolumePercent(percent);
    settings_.setVolumePercent(volumePercent_);
}

void Listening::useVolumePercent(int percent) {
    volumePercent_ = std::clamp(percent, 0, loudestPercent_);
    muted_ = false;
    applyGain();
}

void Listening::setLoudestPercent(int percent) {
    loudestPercent_ = percent;
    useVolumePercent(volumePercent_);
}

void Listening::setDimmed(bool dimmed) {
    dimmed_ = dimmed;
    applyGain();
}

void Listening::emphasise(const std::function<void(EmphasisSettings&)>& edit) {
    edit(emphasis_);
    player_.emphasise(emphasis_);
    emit changed();
}

void Listening::setMuted(bool muted) {
    muted_ = muted;
    applyGain();
}

void Listening::chooseDevice(const std::string& name) {
    choice_.name = name;
    settings_.setDeviceName(name);
    output_.choose(choice_);
    emit changed();
}

void Listening::chooseBuffer(int frames) {
    choice_.bufferFrames = frames;
    settings_.setBufferFrames(frames);
    output_.choose(choice_);
    emit changed();
}

void Listening::setRouting(const Routing& routing) {
    if (std::exchange(choice_.routing, routing) != routing) {
        output_.choose(choice_);
    }
}

void Listening::poll() {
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
        status_ = status;
        limiting_ = limiting;
        starvations_ = health.starvations;
        emit changed();
    }
    reportDevice();
}

void Listening::reportDevice() {
    if (status_.state != OutputStatus::State::Silent) {
        notices_.withdraw("device");
        return;
    }
    Notice notice{
        "device",
        (choice_.routing.outputs() > 2
             ? tr("%1 Playing silently; choose another device, or fewer speakers, in the Sound menu.")
             : tr("%1 Playing silently; sound returns as soon as the device does."))
            .arg(status_.problem.c_str())};
    // Never by itself: sound meant for headphones must not suddenly fill a room.
    if (!choice_.name.empty() && !status_.devices.empty()) {
        notice.remedy = tr("Use the default device");
        notice.applyRemedy = [this] { chooseDevice(""); };
    }
    notices_.post(notice);
}

} // namespace periphon
