#pragma once

#include "app/notices.h"
#include "app/session/loader.h"
#include "video/headset/headset.h"

#include <QPointer>

namespace periphon {

class SphereView;

/// Watching in a VR headset: whether it is wanted, what it shows, and what its controllers do.
class HeadsetViewing : public QObject {
    Q_OBJECT

public:
    static constexpr double kSeekSeconds = 5;

    HeadsetViewing(Document& document, Loader& loader, Playhead& playhead, Gaze& gaze, Notices& notices);

    bool isWanted() const { return isWanted_; }
    void setWanted(bool wanted);
    const HeadsetStatus& status() const { return status_; }
    /// Whether the head's pose comes from the headset. This stays true while the runtime is unreachable, so
    /// that the sound does not jump.
    bool providesHeadPose() const { return providesHeadPose_; }
    auto poseSource() const { return headset_.poseSource(); }

    /// The headset shows this view's radar, pucks and pins. `view` may be null.
    void takeMarksFrom(SphereView* view);
    bool showsMarks() const { return showsMarks_; }
    void setShowsMarks(bool shows);

    /// In a show, visitors can only start the film and re-centre, and cannot close the program.
    void setInShow(bool isInShow) { isInShow_ = isInShow; }
    /// Shows the card in place of the picture. A null image removes the card.
    void showCard(QImage card);

    void press(HeadsetButton button);

signals:
    void changed();
    void noteWanted();
    /// Emitted when the headset first tracks after being switched on.
    void arrived();

private:
    void adopt(const HeadsetStatus& status);
    void updateWaitingNotice();
    void update();

    Document& document_;
    Loader& loader_;
    Playhead& playhead_;
    Gaze& gaze_;
    Notices& notices_;
    bool isWanted_ = false;
    bool providesHeadPose_ = false;
    bool showsMarks_ = true;
    bool isInShow_ = false;
    HeadsetStatus status_;
    QPointer<SphereView> view_;
    QImage card_;
    QString timelineCaption_;
    QDeadlineTimer timelineDeadline_;
    QTimer responseTimer_; // runs out if the runtime does not answer
    QTimer refresh_;
    Headset headset_;
};

} // namespace periphon
