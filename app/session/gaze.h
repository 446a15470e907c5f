#pragma once

#include "video/picture/viewpoint.h"

#include <QObject>
#include <QVariantAnimation>

namespace periphon {

/// The viewpoint that picture and sound share. Drags set it at once; keys glide it.
class Gaze : public QObject {
    Q_OBJECT

public:
    Gaze();

    const Viewpoint& viewpoint() const { return now_; }
    void set(const Viewpoint& viewpoint);
    void turn(Degrees left, Degrees up);
    void zoom(double factor);
    void lookFront();
    void setFlat(bool flat);

    /// A tracked head, whose pose is added to the viewpoint.
    struct Head {
        Orientation pose;
        bool isTracked = false; ///< or else the pose is the last that was known
        bool turnsPicture = false;
        bool turnsSound = true;
        std::function<Orientation(double)> poseIn; ///< so many seconds from now; may be empty
        /// The viewpoint is then kept level, since a horizon that tilts makes the wearer sick.
        bool isInHeadset = false;
        std::optional<bool> isWorn; ///< nothing if the headset does not report it
    };
    const Head& head() const { return head_; }
    void setHead(const Head& head);
    /// Brings the front of the film to where the head points.
    void recentre();
    /// Drops the last pose of a tracker that has disconnected. The tracker's centre is kept for its return.
    void releaseHead();

    Viewpoint shown() const;
    /// With a tracked head as it is expected to point in so many seconds.
    Viewpoint shownIn(double seconds) const;
    /// Where the ears point: the drag, and any tracked head.
    Viewpoint viewOfListener() const;
    /// Sets the viewpoint so that, with any tracked head, this view is shown.
    void show(const Viewpoint& viewpoint);

signals:
    void changed(const periphon::Viewpoint& viewpoint);
    /// A tracked head has turned the picture.
    void headMoved();
    void recentred();
    void headReleased();

private:
    Orientation turnOfPicture() const { return head_.turnsPicture ? head_.pose : Orientation(); }
    Viewpoint allowed(const Viewpoint& viewpoint) const;
    void glideTo(const Viewpoint& target, int milliseconds);

    Viewpoint now_;
    Viewpoint from_;
    Viewpoint target_;
    Head head_;
    QVariantAnimation glide_;
};

} // namespace periphon
