#include "tracker/pose_sender.h"

#include "tracker/protocols/osc_packet.h"

#include <QHostInfo>

namespace periphon {
namespace {

constexpr int kHertz = 100;

/// IEM's SceneRotator turns the scene, so it gets the inverse. SPARTA takes the head, with pitch positive
/// down.
OscMessage messageFor(PoseTarget::Form form, const Orientation& head) {
    if (form == PoseTarget::Form::Iem) {
        const auto [w, x, y, z] = head.inverse().quaternion();
        return {"/SceneRotator/quaternions", {w, x, y, z}};
    }
    const Pose pose = head.angles();
    return {"/ypr", {pose.yaw.value(), -pose.pitch.value(), pose.roll.value()}};
}

} // namespace

PoseSender::PoseSender(PoseTarget target, std::function<Orientation()> head,
                       const std::function<void(const QString&)>& fail)
    : target_(std::move(target)), head_(std::move(head)),
      address_(target_.host.isEmpty() ? "127.0.0.1" : target_.host) {
    timer_.setTimerType(Qt::PreciseTimer);
    timer_.setInterval(1000 / kHertz);
    timer_.callOnTimeout([this] { send(); });
    if (!address_.isNull()) {
        timer_.start();
        return;
    }
    QHostInfo::lookupHost(target_.host, &timer_, [this, fail](const QHostInfo& host) {
        QList<QHostAddress> addresses = host.addresses();
        // Few plug-ins listen on IPv6.
        std::stable_partition(addresses.begin(), addresses.end(), [](const QHostAddress& address) {
            return address.protocol() == QAbstractSocket::IPv4Protocol;
        });
        if (addresses.isEmpty()) {
            fail(QObject::tr("The orientation cannot be sent, because no computer is named \"%1\".")
                     .arg(target_.host));
        } else {
            address_ = addresses.first();
            timer_.start();
        }
    });
}

void PoseSender::send() {
    const Orientation head = head_();
    ticksAtRest_ = std::exchange(sent_, head) == head ? (ticksAtRest_ + 1) % kHertz : 1;
    if (ticksAtRest_ == 1) {
        socket_.writeDatagram(QByteArray::fromStdString(writeOsc(messageFor(target_.form, head))), address_,
                              target_.port);
    }
}

} // namespace periphon
