#include "tracker/links/link.h"

#include <QDir>
#include <QSerialPort>
#include <QSerialPortInfo>

namespace periphon {
namespace {

/// The commonest comes round again, for a board that was still starting.
constexpr std::array kBauds{115200, 9600, 57600, 115200, 38400, 230400, 19200, 460800, 921600, 4800};

class SerialLink final : public Link {
public:
    SerialLink(const TrackerSpec& spec, LinkListener& listener) {
        const QFileInfo file(spec.target);
        port_.setPortName(file.exists() ? file.canonicalFilePath() : spec.target);
        port_.setBaudRate(kBauds[0]);
        port_.setReadBufferSize(1 << 16);
        if (!port_.open(QIODevice::ReadWrite)) {
            listener.failed("serial", refusal(file).arg(spec.target));
            return;
        }
        QObject::connect(&port_, &QSerialPort::readyRead,
                         [this, &listener] { listener.received({port_.readAll()}); });
        QObject::connect(
            &port_, &QSerialPort::errorOccurred, [&listener, spec](QSerialPort::SerialPortError error) {
                if (error == QSerialPort::ResourceError || error == QSerialPort::ReadError ||
                    error == QSerialPort::WriteError) {
                    listener.failed(
                        "lost",
                        QObject::tr("The tracker at %1 was unplugged. It is taken back when it returns.")
                            .arg(spec.target));
                }
            });
        listener.opened(spec, file.fileName());
    }
    ~SerialLink() override { port_.disconnect(); }

    void write(const QByteArray& bytes) override {
        if (port_.isOpen() && port_.bytesToWrite() < 1024) {
            port_.write(bytes);
        }
    }
    // Each search starts from the top, where a module that was just told to speed up has gone.
    void whileSilent(double seconds) override {
        next_ = seconds > std::exchange(silence_, seconds) ? next_ : (baud() == kBauds[0] ? 1 : 0);
        port_.setBaudRate(kBauds.at(next_++ % kBauds.size()));
    }
    int baud() const override { return port_.baudRate(); }

private:
    QString refusal(const QFileInfo& file) const {
        if (port_.error() == QSerialPort::DeviceNotFoundError) {
            return QObject::tr("There is no serial port %1. Plug the tracker in.");
        }
        if (port_.error() != QSerialPort::PermissionError) {
            return QObject::tr("%1 cannot be used as a serial port.");
        }
        return file.isWritable()
                   ? QObject::tr("The serial port %1 is in use by another program.")
                   : QObject::tr(
                         "You may not use the serial port %1. Join the group \"dialout\", and log in again.");
    }

    QSerialPort port_;
    std::size_t next_ = 0;
    double silence_ = INFINITY;
};

/// A name that stays the same when the device is plugged in again, where the system gives one.
QString lastingPath(const QString& path) {
    for (const QFileInfo& link : QDir("/dev/serial/by-id").entryInfoList(QDir::System | QDir::Files)) {
        if (link.canonicalFilePath() == path) {
            return link.filePath();
        }
    }
    return path;
}

} // namespace

std::unique_ptr<Link> openSerial(const TrackerSpec& spec, LinkListener& listener) {
    return std::make_unique<SerialLink>(spec, listener);
}

QList<FoundTracker> serialPorts() {
    QList<FoundTracker> found;
    for (const QSerialPortInfo& port : QSerialPortInfo::availablePorts()) {
        if (!port.portName().startsWith("ttyS")) { // a PC lists these whether it has them or not
            found << FoundTracker{{TrackerSpec::Kind::Serial, lastingPath(port.systemLocation())},
                                  port.description().isEmpty() ? port.portName() : port.description()};
        }
    }
    return found;
}

} // namespace periphon
