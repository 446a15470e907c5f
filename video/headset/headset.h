#pragma once

#include "video/headset/headset_content.h"

#include <QThread>

namespace periphon {

/// What a hand controller asks for.
enum class HeadsetButton { PlayOrPause, Note, Recentre, Back, Forward };

struct HeadsetStatus {
    enum class State { Off, Waiting, Tracking };

    State state = State::Off;
    QString problem; ///< what is being waited for, and what to do about it; may be empty
    QString name;
    std::optional<bool> isWorn; ///< if the runtime reports it
    int framesPerSecond = 0;    ///< given to the runtime

    bool operator==(const HeadsetStatus&) const = default;
};

struct HeadsetSurvey {
    bool isOk = true; ///< also with no runtime at all, since most users have no headset
    QString text;
};

/// A VR headset, through OpenXR. Its own thread draws it, and keeps trying for as long as it is wanted and
/// not there. No call from the window's thread waits for the runtime.
class Headset : public QObject {
    Q_OBJECT

public:
    /// Asks the OpenXR runtime for its headset, which can take seconds.
    static HeadsetSurvey survey();

    /// `clock` is called from the headset's thread. The application must share its GL contexts.
    explicit Headset(std::function<PlayPosition(Clock::time_point)> clock);
    /// Gives a hung runtime a moment, then abandons the headset's thread. `clock` is not called afterwards.
    ~Headset() override;

    void setWanted(bool wanted);
    void show(HeadsetContent content);
    /// Makes where the head now points the front.
    void recentre();
    /// A function that gives the runtime's predicted head pose, or nothing. It calls another process, so keep
    /// it off the window's thread and the audio thread. It may outlive the headset.
    std::function<std::optional<Orientation>(Clock::time_point)> poseSource() const;

signals:
    void changed(const periphon::HeadsetStatus& status);
    void pressed(periphon::HeadsetButton button);
    /// The user has closed Periphon in the runtime's own menu. The headset is no longer wanted.
    void left();

private:
    struct Tracking;
    class Shared;

    const std::shared_ptr<Tracking> tracking_;
    const std::shared_ptr<Shared> shared_;
    std::shared_ptr<QThread> thread_;
};

} // namespace periphon
