#pragma once

#include "engine/base/play_position.h"
#include "tracker/links/link.h"

#include <QThread>
#include <QTimer>

namespace periphon {

/// Keeps a port open, and takes its messages on a thread of its own, so that a busy window does not delay
/// their time stamps.
class Inbox final : private LinkListener {
public:
    using Opener = std::function<std::unique_ptr<Link>(LinkListener&)>;

    /// Both are called on the inbox's thread. `tell` gets why the port is shut, or nothing once it is open.
    struct Outlets {
        std::function<void(const QByteArray&, Clock::time_point)> hear;
        std::function<void(const QString&)> tell;
    };

    Inbox(Opener open, Outlets outlets);
    ~Inbox() override;

    static Opener udp(int port, bool allowsNetwork);

private:
    void isBusy(const QString& /*activity*/) override {}
    void opened(const TrackerSpec& /*spec*/, const QString& /*name*/) override { outlets_.tell({}); }
    void received(const QByteArrayList& pieces) override;
    void failed(const Warning& cause) override;
    void keepOpen();

    Opener open_;
    Outlets outlets_;
    std::unique_ptr<Link> link_;
    bool isShut_ = true;
    std::unique_ptr<QThread> thread_;
};

} // namespace periphon
