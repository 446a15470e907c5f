#include "tests/desk/sensor_module.h"

#include <QFile>

#include <random>

#include <fcntl.h>
#include <termios.h>
#include <unistd.h>

namespace periphon::test {

using namespace std::chrono_literals;

SensorModule::SensorModule(Family family) : family_(family), thread_([this] { run(); }) {}

SensorModule::~SensorModule() {
    stopping_ = true;
    thread_.join();
}

void SensorModule::change(const std::function<void(State&)>& edit) {
    const std::lock_guard lock(mutex_);
    edit(state_);
}

SensorModule::State SensorModule::state() const {
    const std::lock_guard lock(mutex_);
    return state_;
}

void SensorModule::attach(std::function<void(const QByteArray&)> send) {
    const std::lock_guard lock(mutex_);
    send_ = std::move(send);
}

void SensorModule::run() {
    for (auto due = std::chrono::steady_clock::now(); !stopping_; std::this_thread::sleep_until(due)) {
        const std::lock_guard lock(mutex_);
        due += 1'000'000us / state_.hertz;
        const auto [x, y, z] = state_.pose.conjugate().apply({130, 0, -300});
        QByteArray bytes = family_ == Family::Ble
                               ? std::exchange(answers_, {}) + witBlePacket(state_.pose)
                               : witCycle(state_.pose, {x + 90, y - 40, z + 200}, state_.volts);
        if (family_ == Family::Jy61) {
            constexpr double kTemperature = -1474;
            const auto [yaw, pitch, roll] = state_.pose.zyx();
            bytes = witPacket(0x51, 0, 0, 2048, kTemperature) + witPacket(0x52, 0, 0, 0, kTemperature) +
                    witPacket(0x53, roll * 32768 / 180, pitch * 32768 / 180, yaw * 32768 / 180, kTemperature);
        }
        if (send_) {
            send_(bytes);
        }
    }
}

void SensorModule::hear(const QByteArray& bytes) {
    const std::lock_guard lock(mutex_);
    const int size = family_ == Family::Jy61 ? 3 : 5;
    heard_ += bytes;
    for (qsizetype at = heard_.indexOf("\xFF\xAA"); at >= 0 && at + size <= heard_.size();
         at = heard_.indexOf("\xFF\xAA")) {
        obey(heard_.mid(at + 2, size - 2).toHex());
        heard_.remove(0, at + size);
    }
}

void SensorModule::obey(const QByteArray& command) {
    state_.commands << command;
    if (command == "63") {
        state_.baud = 115200;
        state_.hertz = 100;
    } else if (command == "276400") {
        answers_ += QByteArray::fromHex("5571") + witPacket(0, 0x64, 100 * state_.volts, 0, 0).mid(2, 8) +
                    QByteArray(10, 0);
    } else if (command == "6988b5" || command == "000000") {
        unlocked_ = command != "000000";
    } else if (unlocked_ && command == "030900" && !state_.needsPowerCycle) {
        state_.hertz = state_.baud >= 57600 ? 100 : 20; // as much as the wire carries
    } else if (unlocked_ && command == "040600") {
        state_.baud = 115200;
    } else if (unlocked_ && (command == "010700" || command == "010000")) {
        state_.isCalibrating = command == "010700";
    }
}

SerialCable::SerialCable(QString path, SensorModule* module)
    : path_(std::move(path)), module_(module),
      master_(posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)) {
    termios raw{};
    cfmakeraw(&raw);
    raw.c_cflag |= CREAD;
    if (grantpt(master_) != 0 || unlockpt(master_) != 0 || tcsetattr(master_, TCSANOW, &raw) != 0 ||
        !QFile::link(ptsname(master_), path_)) {
        qFatal("No pseudo-terminal");
    }
    if (module == nullptr) {
        return;
    }
    auto baud = std::make_shared<std::atomic<int>>(module->state().baud);
    module->attach([this, baud, random = std::mt19937(1)](QByteArray bytes) mutable {
        if (!hasBaud(*baud)) {
            std::ranges::generate(bytes, [&] { return static_cast<char>(random()); });
        }
        write(bytes);
    });
    thread_ = std::thread([this, baud] {
        for (; !stopping_; std::this_thread::sleep_for(2ms)) {
            const QByteArray bytes = read();
            module_->hear(hasBaud(*baud) ? bytes : QByteArray());
            *baud = module_->state().baud;
        }
    });
}

SerialCable::~SerialCable() {
    if (module_ != nullptr) {
        module_->attach({});
        stopping_ = true;
        thread_.join();
    }
    QFile::remove(path_);
    close(master_);
}

bool SerialCable::hasBaud(int baud) const {
    termios settings{};
    tcgetattr(master_, &settings);
    return cfgetospeed(&settings) == (baud == 9600 ? B9600 : baud == 57600 ? B57600 : B115200);
}

void SerialCable::write(const QByteArray& bytes) const {
    [[maybe_unused]] const auto written =
        ::write(master_, bytes.constData(), bytes.size()); // a full wire drops them
}

QByteArray SerialCable::read() const {
    std::array<char, 256> bytes{};
    return {bytes.data(), std::max<qsizetype>(0, ::read(master_, bytes.data(), bytes.size()))};
}

} // namespace periphon::test
