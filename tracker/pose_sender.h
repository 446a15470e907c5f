#pragma once

#include "engine/sphere/orientation.h"
#include "tracker/links/tracker_setup.h"

#include <QHostAddress>
#include <QTimer>
#include <QUdpSocket>

#include <functional>

namespace periphon {

/// Sends the listener's orientation by OSC: up to 100 times a second while it changes, and once a second at
/// rest.
class PoseSender {
public:
    PoseSender(PoseTarget target, std::function<Orientation()> head,
               const std::function<void(const QString&)>& fail);

private:
    void send();

    PoseTarget target_;
    std::function<Orientation()> head_;
    QHostAddress address_;
    Orientation sent_;
    int ticksAtRest_ = 0;
    QUdpSocket socket_;
    QTimer timer_;
};

} // namespace periphon
