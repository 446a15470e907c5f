#include "tracker/links/link.h"

#include <QUdpSocket>

namespace periphon {
namespace {

class UdpLink final : public Link {
public:
    UdpLink(const TrackerSetup& setup, LinkListener& listener) : listener_(listener) {
        const auto port = setup.spec.target.toUShort();
        QUdpSocket& main = sockets_[0];
        if (!main.bind(setup.allowsNetwork ? QHostAddress::Any : QHostAddress::LocalHost, port,
                       QUdpSocket::DontShareAddress)) {
            listener.failed(
                "port",
                main.error() == QUdpSocket::AddressInUseError
                    ? QObject::tr("Port %1 is taken by another program. Close that, or choose another port.")
                          .arg(port)
                    : QObject::tr("Port %1 cannot be opened: %2.").arg(port).arg(main.errorString()));
            return;
        }
        if (!setup.allowsNetwork) { // to some senders, "localhost" is ::1
            sockets_[1].bind(QHostAddress::LocalHostIPv6, port, QUdpSocket::DontShareAddress);
        }
        for (QUdpSocket& socket : sockets_) {
            QObject::connect(&socket, &QUdpSocket::readyRead, [this, &socket] { read(socket); });
        }
        listener.opened(setup.spec, QObject::tr("port %1").arg(port));
    }

private:
    // A flood is left to overflow the system's buffer, so that this thread's other work gets its turn.
    void read(QUdpSocket& socket) {
        constexpr int kMostAtOnce = 256;
        QByteArrayList datagrams;
        while (datagrams.size() < kMostAtOnce && socket.hasPendingDatagrams()) {
            datagrams << QByteArray(
                buffer_.data(),
                std::max<qint64>(0, socket.readDatagram(buffer_.data(), std::ssize(buffer_))));
        }
        listener_.received(datagrams);
    }

    LinkListener& listener_;
    std::array<char, 8192> buffer_{}; // the rest of a longer datagram is dropped
    std::array<QUdpSocket, 2> sockets_;
};

} // namespace

std::unique_ptr<Link> openUdp(const TrackerSetup& setup, LinkListener& listener) {
    return std::make_unique<UdpLink>(setup, listener);
}

} // namespace periphon
