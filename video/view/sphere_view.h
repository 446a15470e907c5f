#pragma once

#include "video/picture/picture.h"
#include "video/picture/viewpoint.h"
#include "video/view/overlay.h"
#include "video/view/paint_pace.h"

#include <QOpenGLWindow>
#include <QTimer>

#include <functional>
#include <memory>

namespace periphon {

class SphereRenderer;

/// Shows a picture from a viewpoint, and turns drags and the wheel into requests for another.
/// It is a window and not a widget, because composing a GL widget doubles the cost of a frame in software.
class SphereView : public QOpenGLWindow {
    Q_OBJECT

public:
    /// Tells which place in the film is heard at a given time.
    using SoundClock = std::function<PlayPosition(Clock::time_point)>;

    /// Call before the QApplication is made.
    /// It sets environment variables, so it must also come before any other thread is started.
    static void prepareOpenGl();
    /// Call after the QApplication is made. Where this is false, a SphereView cannot draw.
    static bool isOpenGlUsable();

    /// Under Wayland a view is a subsurface: no widget can lie over it, and it gets its own drops.
    static bool isOnWayland();

    explicit SphereView(SoundClock clock);
    ~SphereView() override;

    void setPicture(std::shared_ptr<Picture> picture);
    void setViewpoint(const Viewpoint& viewpoint);
    /// For head tracking: a function that predicts the viewpoint a number of seconds ahead. It is called just
    /// before drawing, and its result replaces the viewpoint that was set.
    void setViewpointPredictor(std::function<Viewpoint(double)> predict) {
        predictViewpoint_ = std::move(predict);
    }
    /// A small image that stays in the bottom right corner, and can be clicked.
    void setBadge(QImage image);
    /// Premultiplied and equirectangular, to lie over the sphere; or null.
    void setHeat(QImage heat);
    const QImage& heat() const { return heat_; }
    /// What the overlays put on the whole sphere, for a headset.
    std::vector<Sprite> marksOnSphere() const;
    /// Where the widgets beneath a subsurface show through it, and take the mouse.
    void setHoles(const QRegion& holes);
    /// The overlay must last as long as the view. Later overlays lie on top.
    void addOverlay(Overlay& overlay) { overlays_.push_back(&overlay); }
    Overlay::View view() const { return {viewpoint_, size(), devicePixelRatio()}; }
    /// The share of the screen's pixels, each way, that the last paint was drawn with.
    double detail() const { return useFastFiltering_ ? pace_.detail() : 1; }
    /// Call every few milliseconds. Repaints if the picture has moved on.
    void followClock(bool playing);

signals:
    void viewpointRequested(const periphon::Viewpoint& viewpoint);
    void doubleClicked();
    void badgeClicked();
    /// The badge should be drawn again, for another screen or scale.
    void pixelRatioChanged();

protected:
    bool event(QEvent* event) override;
    void initializeGL() override;
    void paintGL() override;
    void showEvent(QShowEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    void updateWithNextFrame();
    bool isBeingPainted() const;
    PlayPosition positionWhenSeen() const;
    QSize pixelSize() const { return size() * devicePixelRatio(); }
    QRectF badgeArea() const;
    Overlay* overlayAt(QPointF point) const;

    SoundClock clock_;
    std::shared_ptr<Picture> picture_;
    std::unique_ptr<SphereRenderer> renderer_;
    bool imagesAreStale_ = false;
    QImage badge_;
    QImage heat_;
    QRegion holes_;
    double pixelRatio_ = devicePixelRatio(); // of the last paint
    QTimer deferredPaint_;
    std::optional<Clock::time_point> paintAwaitedSince_;
    Clock::time_point frameCameAt_;
    std::vector<Overlay*> overlays_;
    Overlay* pressed_ = nullptr;
    Viewpoint viewpoint_;
    std::function<Viewpoint(double)> predictViewpoint_;
    std::optional<Direction> grabbed_;
    QPointF dragPoint_;
    Viewpoint dragViewpoint_; // as the drag last left it
    std::optional<Clock::time_point> paintStartedAt_;
    PaintPace pace_;
    bool useFastFiltering_ = false; // the scene that was painted last
    double framesPerSecond_ = 0;    // likewise
};

} // namespace periphon
