#include "tracker/links/radio_links.h"

#include <QBluetoothSocket>

namespace periphon {
namespace {

class RfcommLink final : public Link {
public:
    RfcommLink(const bluetooth::Device& device, LinkListener& listener) {
        const auto end = [this, device, &listener] {
            listener.failed(wasOpen_ ? linkDropped(device) : device.outOfRange());
        };
        QObject::connect(&socket_, &QBluetoothSocket::connected, [this, device, &listener] {
            wasOpen_ = true;
            listener.opened({TrackerSpec::Kind::Bluetooth, device.address}, device.name);
        });
        QObject::connect(&socket_, &QBluetoothSocket::readyRead,
                         [this, &listener] { listener.received({socket_.readAll()}); });
        // A dropped link brings no error, only this.
        QObject::connect(&socket_, &QBluetoothSocket::disconnected, end);
        QObject::connect(&socket_, &QBluetoothSocket::errorOccurred, end);
        // By its UUID, since connecting by channel always fails on BlueZ 5.
        socket_.connectToService(QBluetoothAddress(device.address),
                                 QBluetoothUuid(QBluetoothUuid::ServiceClassUuid::SerialPort));
    }
    // Qt's destructor would leave the profile registered, and BlueZ would refuse the next attempt.
    ~RfcommLink() override {
        socket_.disconnect();
        socket_.abort();
    }

    void write(const QByteArray& bytes) override {
        if (socket_.state() == QBluetoothSocket::SocketState::ConnectedState) {
            socket_.write(bytes);
        }
    }

private:
    QBluetoothSocket socket_{QBluetoothServiceInfo::RfcommProtocol};
    bool wasOpen_ = false;
};

} // namespace

std::unique_ptr<Link> openRfcomm(const bluetooth::Device& device, LinkListener& listener) {
    return std::make_unique<RfcommLink>(device, listener);
}

} // namespace periphon
