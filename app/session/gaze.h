#pragma once

#include "video/viewpoint.h"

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

    /// A tracked head that the picture follows. It turns from the viewpoint.
    void setHead(const Orientation& head);
    Viewpoint shown() const;
    /// What a head in this pose faces, whether the picture follows it or not.
    Viewpoint facedBy(const Orientation& head) const;
    /// Sets the viewpoint that would show this.
    void show(const Viewpoint& viewpoint);

signals:
    void changed(const periphon::Viewpoint& viewpoint);
    void headMoved();

private:
    void glideTo(const Viewpoint& target, int milliseconds);

    Viewpoint now_;
    Viewpoint from_;
    Viewpoint target_;
    Orientation head_;
    QVariantAnimation glide_;
};

} // namespace periphon
