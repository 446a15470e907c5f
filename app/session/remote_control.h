#pragma once

#include "app/remote/inbox.h"
#include "tracker/protocols/osc_packet.h"

#include <mutex>

namespace periphon {

class Session;

/// Takes orders by OSC. None of them opens or writes a file.
class RemoteControl : public QObject {
    Q_OBJECT

public:
    RemoteControl(Session& session, int port, bool allowsNetwork);

private:
    void hear(const QByteArray& datagram, Clock::time_point at);
    void obeyWaiting();
    void obey(const std::string& order, const std::vector<double>& numbers);

    Session& session_;
    std::mutex mutex_;
    std::vector<OscMessage> waiting_;
    Inbox inbox_; // last, so that its thread ends first
};

} // namespace periphon
