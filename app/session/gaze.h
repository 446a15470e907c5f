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

signals:
    void changed(const periphon::Viewpoint& viewpoint);

private:
    void glideTo(const Viewpoint& target, int milliseconds);

    Viewpoint now_;
    Viewpoint from_;
    Viewpoint target_;
    QVariantAnimation glide_;
};

} // namespace periphon
