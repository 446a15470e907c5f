#pragma once

#include "app/features/audition/daw_choice.h"
#include "app/session/inbox.h"
#include "app/session/loader.h"
#include "engine/live/jack_transport.h"
#include "engine/live/live_input.h"

namespace periphon {

struct OscMessage;

/// The link to a DAW: its sound as a live input, and its time for the picture to follow.
class Daw : public QObject {
    Q_OBJECT

public:
    Daw(Loader& loader, Playhead& playhead, Notices& notices, Player& player);
    ~Daw() override;

    const DawChoice& choice() const { return choice_; }
    const Timebase& timebase() const { return playhead_.timebase(); }
    void use(const DawChoice& choice);
    /// Null unless the DAW's sound is being monitored.
    std::shared_ptr<const LiveInput> liveSound() const { return choice_.takesSound ? input_ : nullptr; }

    /// Whether REAPER's OSC may come from other computers, from the next chase on.
    void setAllowsNetwork(bool allows) { allowsNetwork_ = allows; }
    /// The remote control has bound this port, and forwards other messages to `hearOsc` on its own thread.
    void sharePort(int port) { sharedPort_ = port; }
    void hearOsc(const OscMessage& message, Clock::time_point at);

    /// One line of status each; empty if that link is off.
    QString inputState() const;
    QString chaseState() const;
    /// For the status line.
    QString summary() const;

signals:
    /// Emitted ten times a second while a link is on.
    void changed();

private:
    int reaperPort() const;
    bool isPartlyConnected() const;
    void openChase();
    void poll();

    Loader& loader_;
    Playhead& playhead_;
    Notices& notices_;
    Player& player_;
    DawChoice choice_;
    int sharedPort_ = 0;
    bool allowsNetwork_ = false;
    std::shared_ptr<LiveInput> input_;
    LiveInput::Status status_;
    int inputRate_ = 0;
    double delaySeconds_ = 0;
    QTimer timer_;

    std::mutex mutex_;
    std::optional<ReaperReader> reaper_;
    std::unique_ptr<Inbox> inbox_;
    std::unique_ptr<JackTransport> transport_;
};

} // namespace periphon
