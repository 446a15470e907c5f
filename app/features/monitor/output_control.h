#pragma once

#include "app/features/monitor/monitor_settings.h"
#include "app/notices.h"
#include "engine/playback/player.h"

#include <QDeadlineTimer>
#include <QTimer>

namespace periphon {

/// The volume, the sound device, and their dropouts and limiting.
class OutputControl : public QObject {
    Q_OBJECT

public:
    static constexpr int kStepPercent = 5;

    OutputControl(Player& player, SoundOutput& output, DeviceChoice choice, Settings& settings,
                  Notices& notices);

    int volumePercent() const { return volumePercent_; }
    double volumeDecibels() const;
    void setVolumePercent(int percent);
    /// Changes the volume without storing it.
    void useVolumePercent(int percent);
    /// Caps the volume.
    void setLoudestPercent(int percent);
    bool isDimmed() const { return dimmed_; }
    /// Dimming lowers the output by 20 dB.
    void setDimmed(bool dimmed);
    const EmphasisSettings& emphasis() const { return emphasis_; }
    void emphasise(const std::function<void(EmphasisSettings&)>& edit);
    bool isMuted() const { return muted_; }
    void setMuted(bool muted);

    const DeviceChoice& choice() const { return choice_; }
    void chooseDevice(const std::string& name);
    /// No value means an automatic buffer.
    void chooseBuffer(std::optional<int> frames);
    void setRouting(const Routing& routing);
    /// Keeps this problem of the device out of the message bar until the device sounds. An empty text ends
    /// that.
    void overlook(const std::string& problem) { overlooked_ = problem; }
    void findDevices() { output_.choose(choice_); }

    const OutputStatus& status() const { return status_; }
    /// The device's dropouts plus the times that reading the file fell behind, since the film was opened.
    int dropouts() const { return status_.dropouts - earlierDropouts_ + starvations_; }
    /// Call this once another film's deck has been loaded.
    void restartDropoutCount();
    /// True for a moment after the safety limiter has acted.
    bool isLimiting() const { return limiting_; }

signals:
    void changed();
    /// The device has too few channels for the speakers, and the user has asked to go back.
    void headphonesWanted();

private:
    void applyGain();
    void poll();
    void reportDevice();
    void followAutomaticBuffer(const OutputStatus& before);
    void askForPriority();

    Player& player_;
    SoundOutput& output_;
    Settings& settings_;
    Notices& notices_;
    DeviceChoice choice_;
    int volumePercent_;
    bool muted_ = false;
    bool dimmed_ = false;
    int loudestPercent_ = kLoudestVolumePercent;
    EmphasisSettings emphasis_;
    OutputStatus status_;
    std::string overlooked_;
    int earlierDropouts_ = 0; // the device's, before this film
    int starvations_ = 0;
    int limitedBlocks_ = 0;
    bool limiting_ = false;
    QDeadlineTimer limiterLight_;
    int threadAskedFor_ = 0;
    QDeadlineTimer nextPriorityRequest_;
    QTimer pollTimer_;
};

} // namespace periphon
