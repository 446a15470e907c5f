#include "app/session/gaze.h"

namespace periphon {
namespace {

constexpr int kStepMilliseconds = 160;
constexpr int kSwingMilliseconds = 320;

Viewpoint turnedBy(Viewpoint viewpoint, const Orientation& turn) {
    if (turn != Orientation()) {
        const Pose pose = (viewpoint.head() * turn).angles();
        viewpoint.look = {pose.yaw, pose.pitch};
        viewpoint.roll = pose.roll;
    }
    return viewpoint;
}

} // namespace

Gaze::Gaze() {
    glide_.setStartValue(0.0);
    glide_.setEndValue(1.0);
    glide_.setEasingCurve(QEasingCurve::OutQuad);
    connect(&glide_, &QVariantAnimation::valueChanged, this, [this](const QVariant& progress) {
        // Counted back from the target, so that it arrives exactly.
        const auto between = [left = 1 - progress.toDouble()](Degrees from, Degrees to) {
            return to + (from - to).wrapped() * left;
        };
        now_ = target_.facing({between(from_.look.azimuth, target_.look.azimuth),
                               between(from_.look.elevation, target_.look.elevation)});
        now_.roll = between(from_.roll, target_.roll);
        now_.field = between(from_.field, target_.field);
        emit changed(now_);
    });
}

Viewpoint Gaze::allowed(const Viewpoint& viewpoint) const {
    return head_.isInHeadset ? Viewpoint{{viewpoint.look.azimuth}, {}, viewpoint.field, viewpoint.flat}
                             : viewpoint;
}

void Gaze::set(const Viewpoint& viewpoint) {
    glide_.stop();
    now_ = target_ = allowed(viewpoint);
    emit changed(now_);
}

void Gaze::turn(Degrees left, Degrees up) {
    glideTo(target_.facing({target_.look.azimuth + left, target_.look.elevation + up}), kStepMilliseconds);
}

void Gaze::zoom(double factor) {
    glideTo(target_.zoomed(factor), kStepMilliseconds);
}

void Gaze::lookFront() {
    glideTo({.flat = target_.flat}, kSwingMilliseconds);
}

void Gaze::setFlat(bool flat) {
    now_.flat = target_.flat = flat;
    emit changed(now_);
}

void Gaze::setHead(const Head& head) {
    const Orientation before = turnOfPicture();
    head_ = head;
    if (allowed(target_) != target_) {
        set(target_);
    }
    if (turnOfPicture() != before) {
        emit headMoved();
    }
}

void Gaze::recentre() {
    emit recentred();
    set({.field = now_.field, .flat = now_.flat});
}

void Gaze::releaseHead() {
    Head released = head_;
    released.pose = {};
    setHead(released);
    emit headReleased();
}

Viewpoint Gaze::shown() const {
    return turnedBy(now_, turnOfPicture());
}

Viewpoint Gaze::shownIn(double seconds) const {
    return head_.isTracked && head_.turnsPicture && head_.poseIn ? turnedBy(now_, head_.poseIn(seconds))
                                                                 : shown();
}

Viewpoint Gaze::viewOfListener() const {
    Viewpoint view = turnedBy(now_, head_.turnsSound ? head_.pose : Orientation());
    view.flat = false;
    return view;
}

void Gaze::show(const Viewpoint& viewpoint) {
    set(turnedBy(viewpoint, turnOfPicture().inverse()));
}

void Gaze::glideTo(const Viewpoint& target, int milliseconds) {
    glide_.stop();
    from_ = now_;
    target_ = allowed(target);
    glide_.setCurrentTime(0);
    glide_.setDuration(milliseconds);
    glide_.start();
}

} // namespace periphon
