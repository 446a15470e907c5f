#pragma once

#include "tests/support/tracker_packets.h"

#include <QString>

#include <atomic>
#include <functional>
#include <mutex>
#include <thread>

namespace periphon::test {

/// A simulated WitMotion module, as its data sheet describes it: 10 Hz until it is unlocked and told
/// otherwise.
class SensorModule {
public:
    enum class Family { Jy901, Jy61, Ble };

    struct State {
        Quat pose;
        double volts = 3.9;
        int hertz = 10;
        int baud = 115200;
        bool needsPowerCycle = false; ///< for a new rate
        bool isCalibrating = false;
        QByteArrayList commands; ///< in hex
    };

    explicit SensorModule(Family family = Family::Jy901);
    ~SensorModule();

    void change(const std::function<void(State&)>& edit);
    void turnTo(const Quat& pose) {
        change([&](State& state) { state.pose = pose; });
    }
    State state() const;
    /// `send` is called on the module's thread. Null cuts the link.
    void attach(std::function<void(const QByteArray&)> send);
    void hear(const QByteArray& bytes);

private:
    void run();
    void obey(const QByteArray& command);

    Family family_;
    mutable std::mutex mutex_;
    State state_;
    bool unlocked_ = false;
    QByteArray heard_;
    QByteArray answers_;
    std::function<void(const QByteArray&)> send_;
    std::atomic<bool> stopping_ = false;
    std::thread thread_;
};

/// A pseudo-terminal, reached by a link as a USB port is. At another baud rate than the module's, bytes turn
/// to noise.
class SerialCable {
public:
    explicit SerialCable(QString path, SensorModule* module = nullptr);
    ~SerialCable();

    void write(const QByteArray& bytes) const;
    /// What has come since, if there is no module to take it.
    QByteArray read() const;

private:
    bool hasBaud(int baud) const;

    QString path_;
    SensorModule* module_;
    int master_;
    std::atomic<bool> stopping_ = false;
    std::thread thread_;
};

} // namespace periphon::test
