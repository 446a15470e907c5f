#pragma once

#include "tracker/calibration_store.h"
#include "tracker/links/link.h"
#include "tracker/motion/head_follower.h"
#include "tracker/protocols/protocol.h"

#include <QTimer>

namespace periphon {

struct TrackerStatus {
    enum class State { Off, Connecting, Waiting, Tracking };

    State state = State::Off;
    QString activity;   ///< while it connects
    TrackerSpec device; ///< once one has answered
    QString name;
    QString protocol;
    int hertz = 0;
    int baud = 0;
    std::optional<double> volts;
    std::vector<Warning> troubles;
    Calibration calibration;
    bool hasRawCompass = false;
    bool isFieldDisturbed = false;
    std::optional<Calibrator::Progress> calibrating;

    bool operator==(const TrackerStatus&) const = default;
};

/// Keeps one tracker connected and at speed, for as long as it lives. Use it on one thread, with an event
/// loop.
class Connection final : private LinkListener {
public:
    struct Outlets {
        std::function<void(const HeadMotion&)> moved;
        std::function<void(const TrackerStatus&)> changed; ///< at most 20 times a second
        std::function<void(const Orientation&)> reported;  ///< each reading, not re-centred
    };

    /// `inverted` overrides the stored axes, and is not stored.
    Connection(TrackerSetup setup, CalibrationStore store, Outlets outlets,
               std::optional<std::array<bool, 3>> inverted = {});

    void recentre();
    void invert(const std::array<bool, 3>& axes);
    void beginCalibrating();
    void finishCompass();
    void endCalibrating(bool keep);
    void forgetCalibration() { useCalibration({.inverted = follower_.calibration().inverted}); }

    /// Sends what is still due, so that a module is not left calibrating. It runs the event loop for up to a
    /// second.
    void flushCommands();

private:
    void isBusy(const QString& activity) override { status_.activity = activity; }
    void opened(const TrackerSpec& spec, const QString& name) override;
    void received(const QByteArrayList& pieces) override;
    void failed(const Warning& cause) override;

    void tick();
    void connect();
    void nudgeIfSilent(Clock::time_point now);
    void keepAtSpeed(Clock::time_point now);
    void steerOwnCompass();
    void send(const Commands& commands) { outbox_.insert(outbox_.end(), commands.begin(), commands.end()); }
    void useCalibration(const Calibration& calibration);
    std::vector<Warning> troubles() const;
    void publish();
    bool isOpen() const { return status_.state >= TrackerStatus::State::Waiting; }

    TrackerSetup setup_;
    CalibrationStore store_;
    Outlets outlets_;
    std::optional<std::array<bool, 3>> inverted_;
    HeadFollower follower_;
    TrackerStatus status_;
    TrackerStatus published_;
    std::optional<Warning> failure_; // stands until readings come again
    bool storeFailed_ = false;

    int attempts_ = 0;
    bool linkFailed_ = false;
    bool bytesCame_ = false;
    bool hasTracked_ = false;
    bool ownCompassRuns_ = false;
    int speedRequests_ = 0;
    Clock::time_point retryAt_;
    Clock::time_point heardAt_; // the last reading, or when the link opened
    Clock::time_point nudgeAt_;
    Clock::time_point speedCheckAt_;
    Clock::time_point batteryCheckAt_;
    Clock::time_point writeAt_;
    std::deque<std::string> outbox_;
    Readings readings_;
    std::unique_ptr<Protocol> protocol_;
    std::unique_ptr<Link> link_;
    QTimer timer_;
};

} // namespace periphon
