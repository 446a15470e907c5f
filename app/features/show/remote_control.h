#pragma once

#include "app/notices.h"
#include "app/session/gaze.h"
#include "app/session/inbox.h"
#include "app/session/playhead.h"
#include "tracker/protocols/osc_packet.h"

#include <mutex>

namespace periphon {

/// Takes orders by OSC. None of them opens or writes a file.
class RemoteControl : public QObject {
    Q_OBJECT

public:
    /// Takes the messages that are not orders, on the inbox's thread.
    using PassOn = std::function<void(const OscMessage&, Clock::time_point)>;

    RemoteControl(Playhead& playhead, Gaze& gaze, Notices& notices, int port, bool allowsNetwork,
                  PassOn passOn);

signals:
    void cardWanted();
    void volumeWanted(double percent);

private:
    void hear(const QByteArray& datagram, Clock::time_point at);
    void obeyWaiting();
    void obey(const std::string& order, const std::vector<double>& numbers);

    Playhead& playhead_;
    Gaze& gaze_;
    Notices& notices_;
    PassOn passOn_;
    std::mutex mutex_;
    std::vector<OscMessage> waiting_;
    Inbox inbox_; // last, so that its thread ends first
};

} // namespace periphon
