#pragma once

#include "app/notices.h"
#include "app/session/gaze.h"
#include "app/session/inbox.h"
#include "app/session/playhead.h"
#include "tracker/protocols/osc_packet.h"

#include <mutex>

namespace periphon {

/// Receives playback commands by OSC. No command opens or writes a file.
class RemoteControl : public QObject {
    Q_OBJECT

public:
    /// Receives the messages outside /periphon/, on the inbox's thread.
    using PassOn = std::function<void(const OscMessage&, Clock::time_point)>;

    RemoteControl(Playhead& playhead, Gaze& gaze, Notices& notices, int port, bool allowsNetwork,
                  PassOn passOn);

signals:
    void cardWanted();
    void volumeWanted(double percent);

private:
    void hear(const QByteArray& datagram, Clock::time_point at);
    void executeQueued();
    void execute(const std::string& order, const std::vector<double>& numbers);

    Playhead& playhead_;
    Gaze& gaze_;
    Notices& notices_;
    PassOn passOn_;
    std::mutex mutex_;
    std::vector<OscMessage> waiting_;
    Inbox inbox_; // last, so that its thread ends first
};

} // namespace periphon
