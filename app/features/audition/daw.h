#pragma once

#include "app/session/daw_choice.h"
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
    /// Null unless it takes the DAW's sound.
    std::shared_ptr<const LiveInput> liveSound() const { return choice_.takesSound ? input_ : nullptr; }

    /// Whether REAPER's OSC may come from other computers, from the next chase on.
    void setAllowsNetwork(bool allows) { allowsNetwork_ = allows; }
    /// The remote control holds this port, and passes on what is not its own to `hearOsc`, on its thread.
    void sharePort(int port) { sharedPort_ = port; }
    void hearOsc(const OscMessage& message, Clock::time_point at);

    /// A line each; empty where there is no such link.
    QString inputState() const;
    QString chaseState() const;
    /// For the status line.
    QString summary() const;

signals:
    /// A few times a second while there is a link.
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
