#include "video/view/sphere_view.h"

#include "video/platform/card_access.h"
#include "video/view/sphere_renderer.h"

#include <QGuiApplication>
#include <QMouseEvent>
#include <QOpenGLContext>

namespace periphon {

namespace {

constexpr double kFrameGapSeconds = 0.06;
/// At this frame rate, a turn of the view can wait for the film's next frame.
constexpr double kHighFramesPerSecond = 45;
constexpr double kUnpaintedUntilHiddenSeconds = 0.2;

} // namespace

void SphereView::prepareOpenGl() {
    QSurfaceFormat format;
    format.setRenderableType(QSurfaceFormat::OpenGL); // on NVIDIA's EGL, Qt would choose OpenGL ES
    format.setVersion(3, 2);
    format.setProfile(QSurfaceFormat::CoreProfile);
    QSurfaceFormat::setDefaultFormat(format);
    qputenv("QT_QPA_UPDATE_IDLE_TIME", "0"); // Qt would wait 5 ms before each paint
    // Under Wayland, Qt takes a window for hidden once a frame is 100 ms late. If the view and its parent
    // both are, and the view recovers first, Qt never exposes it again. `isBeingPainted` judges instead.
    qputenv("QT_WAYLAND_FRAME_CALLBACK_TIMEOUT", "0");
    // Qt falls back to GLX if EGL does not start.
    if (!qEnvironmentVariableIsSet("QT_XCB_GL_INTEGRATION") && hasVaapiCard()) {
        qputenv("QT_XCB_GL_INTEGRATION", "xcb_egl");
    }
    // A film draws its textures on its own thread, in a context of its own.
    QCoreApplication::setAttribute(Qt::AA_ShareOpenGLContexts);
}

bool SphereView::isOpenGlUsable() {
    const QOpenGLContext* context = QOpenGLContext::globalShareContext();
    return context != nullptr && context->isValid() && !context->isOpenGLES() &&
           context->format().version() >= qMakePair(3, 2);
}

bool SphereView::isOnWayland() {
    return QGuiApplication::platformName().startsWith("wayland");
}

SphereView::SphereView(SoundClock clock)
    : QOpenGLWindow(QOpenGLContext::globalShareContext()), clock_(std::move(clock)) {
    setFlag(Qt::WindowDoesNotAcceptFocus); // keys stay with the main window
    setCursor(Qt::OpenHandCursor);
    if (isOnWayland()) {
        QSurfaceFormat surface = requestedFormat();
        surface.setAlphaBufferSize(8); // for the holes
        surface.setSwapInterval(0);    // the compositor paces the paints; a swap would only wait while hidden
        setFormat(surface);
    }
    deferredPaint_.setSingleShot(true);
    deferredPaint_.callOnTimeout([this] { update(); });
    connect(this, &QOpenGLWindow::frameSwapped, this, [this] {
        if (const auto start = std::exchange(paintStartedAt_, std::nullopt)) {
            pace_.add(Seconds(Clock::now() - *start).count(), useFastFiltering_);
        }
        if (picture_) {
            picture_->sceneWasShown();
        }
    });
}

SphereView::~SphereView() {
    makeCurrent();
    renderer_.reset();
}

// An exposure may still be queued when the window is closed, and Qt would paint it with no context.
bool SphereView::event(QEvent* event) {
    const bool paints = event->type() == QEvent::Paint || event->type() == QEvent::Expose ||
                        event->type() == QEvent::UpdateRequest || event->type() == QEvent::Resize;
    return (paints && handle() == nullptr) || QOpenGLWindow::event(event);
}

void SphereView::initializeGL() {
    renderer_ = std::make_unique<SphereRenderer>();
}

// Qt 6.4 shows a child before its parent has a surface again, and then never joins the two.
void SphereView::showEvent(QShowEvent* /*event*/) {
    if (isOnWayland() && parent() != nullptr && !parent()->isVisible()) {
        QTimer::singleShot(0, this, [this] {
            if (isVisible() && parent()->isVisible()) {
                hide();
                show();
            }
        });
    }
}

void SphereView::setHoles(const QRegion& holes) {
    constexpr QRect kAnySize(0, 0, 1 << 15, 1 << 15);
    if (std::exchange(holes_, holes) != holes) {
        setMask(holes.isEmpty() ? QRegion() : QRegion(kAnySize) - holes); // under Wayland, only for the mouse
        update();
    }
}

void SphereView::setBadge(QImage image) {
    badge_ = std::move(image);
    update();
}

void SphereView::setHeat(QImage heat) {
    heat_ = std::move(heat);
    updateWithNextFrame();
}

void SphereView::updateWithNextFrame() {
    if (Clock::now() > after(frameCameAt_, kFrameGapSeconds)) {
        update();
    } else if (!deferredPaint_.isActive()) { // in case no frame comes
        deferredPaint_.start(static_cast<int>(1000 * kFrameGapSeconds));
    }
}

std::vector<Sprite> SphereView::marksOnSphere() const {
    constexpr double kPixelsToADegree = 9;
    const Overlay::View whole{{.flat = true}, QSizeF(360, 180) * kPixelsToADegree, devicePixelRatio(), false};
    std::vector<Mark> marks;
    for (Overlay* overlay : overlays_) {
        overlay->addMarks(whole, marks);
    }
    std::vector<Sprite> sprites;
    std::ranges::transform(marks, std::back_inserter(sprites), [&](const Mark& mark) {
        return Sprite{mark.image, whole.directionAt(mark.centre),
                      Degrees(mark.image.deviceIndependentSize().height() / kPixelsToADegree)};
    });
    return sprites;
}

Overlay* SphereView::overlayAt(QPointF point) const {
    const auto found = std::find_if(overlays_.rbegin(), overlays_.rend(),
                                    [&](const Overlay* overlay) { return overlay->covers(view(), point); });
    return found != overlays_.rend() ? *found : nullptr;
}

QRectF SphereView::badgeArea() const {
    const QSizeF badge = badge_.deviceIndependentSize();
    return {QPointF(width() - badge.width(), height() - badge.height()), badge};
}

void SphereView::setPicture(std::shared_ptr<Picture> picture) {
    picture_ = std::move(picture);
    imagesAreStale_ = true;
    update();
}

void SphereView::setViewpoint(const Viewpoint& viewpoint) {
    viewpoint_ = viewpoint;
    if (useFastFiltering_ && (!pace_.fitsBetweenFrames() || framesPerSecond_ >= kHighFramesPerSecond)) {
        updateWithNextFrame();
    } else {
        update();
    }
}

// What is painted now appears a paint later. A frame that falls due just after waits for the next paint,
// and half a paint more centres that error.
PlayPosition SphereView::positionWhenSeen() const {
    return clock_(after(Clock::now(), 1.5 * pace_.seconds()));
}

// A Wayland compositor does not say that a window is hidden; it only stops asking for frames.
bool SphereView::isBeingPainted() const {
    return isExposed() &&
           !(paintAwaitedSince_ && Clock::now() > after(*paintAwaitedSince_, kUnpaintedUntilHiddenSeconds));
}

void SphereView::followClock(bool playing) {
    if (!picture_ || size().isEmpty()) {
        return;
    }
    picture_->setDemand(horizonPixels(viewpoint_, pixelSize()), playing);
    const bool hasChanged = picture_->hasChanged(positionWhenSeen());
    if (!isBeingPainted() && renderer_) {
        // A hidden window is not painted, but the film must still move on.
        makeCurrent();
        picture_->sceneAt(positionWhenSeen());
        picture_->sceneWasShown();
    } else if (hasChanged) {
        frameCameAt_ = Clock::now();
        paintAwaitedSince_ = paintAwaitedSince_.value_or(frameCameAt_);
        update();
    }
}

void SphereView::paintGL() {
    paintStartedAt_ = Clock::now();
    paintAwaitedSince_.reset();
    deferredPaint_.stop();
    if (std::exchange(pixelRatio_, devicePixelRatio()) != devicePixelRatio()) {
        QTimer::singleShot(0, this, &SphereView::pixelRatioChanged);
    }
    if (std::exchange(imagesAreStale_, false)) {
        renderer_->forgetImages();
    }
    renderer_->setHeat(heat_);
    renderer_->waitForBuffer();
    const Scene scene = picture_ ? picture_->sceneAt(positionWhenSeen()) : Scene();
    useFastFiltering_ = scene.useFastFiltering;
    framesPerSecond_ = scene.framesPerSecond;
    const Viewpoint seen = predictViewpoint_ ? predictViewpoint_(pace_.seconds()) : viewpoint_;
    if (seen != viewpoint_) { // repaint soon, in case the prediction was wrong
        deferredPaint_.start(static_cast<int>(1000 * kFrameGapSeconds));
    }
    renderer_->draw(scene, seen, pixelSize(), detail());
    if (picture_) {
        picture_->sceneWasDrawn();
        std::vector<Mark> marks;
        for (Overlay* overlay : overlays_) {
            overlay->addMarks({seen, size(), devicePixelRatio()}, marks);
        }
        if (!badge_.isNull()) {
            marks.push_back({badge_, badgeArea().center()});
        }
        renderer_->drawMarks(marks, devicePixelRatio());
    }
    renderer_->cutHoles(holes_, devicePixelRatio());
}

void SphereView::mousePressEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton && badgeArea().contains(event->position())) {
        emit badgeClicked();
    } else if (event->button() == Qt::LeftButton && overlayAt(event->position()) != nullptr) {
        pressed_ = overlayAt(event->position());
        pressed_->press(view(), event->position());
    } else if (event->button() == Qt::LeftButton) {
        dragPoint_ = event->position();
        dragViewpoint_ = viewpoint_;
        grabbed_ = viewpoint_.directionAt(dragPoint_, size());
        setCursor(Qt::ClosedHandCursor);
        mouseMoveEvent(event);
    }
}

void SphereView::mouseMoveEvent(QMouseEvent* event) {
    if (pressed_ != nullptr) {
        pressed_->drag(view(), event->position());
    } else if (grabbed_) {
        if (viewpoint_ !=
            dragViewpoint_) { // a tracked head has turned it meanwhile, which must not be undone
            grabbed_ = viewpoint_.directionAt(dragPoint_, size());
        }
        dragPoint_ = event->position();
        emit viewpointRequested(viewpoint_.flat
                                    ? viewpoint_.facing(viewpoint_.directionAt(dragPoint_, size()))
                                    : viewpoint_.dragged(*grabbed_, dragPoint_, size()));
        dragViewpoint_ = viewpoint_;
    } else {
        setCursor(badgeArea().contains(event->position()) || overlayAt(event->position()) != nullptr
                      ? Qt::PointingHandCursor
                      : Qt::OpenHandCursor);
    }
}

void SphereView::mouseReleaseEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton) {
        grabbed_.reset();
        if (pressed_ != nullptr) {
            std::exchange(pressed_, nullptr)->release();
        }
        setCursor(Qt::OpenHandCursor);
    }
}

void SphereView::mouseDoubleClickEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton && !badgeArea().contains(event->position()) &&
        pressed_ == nullptr) {
        mouseReleaseEvent(event); // the window is about to change size under the press
        emit doubleClicked();
    }
}

void SphereView::wheelEvent(QWheelEvent* event) {
    constexpr double kZoomPerNotch = 1.1;
    emit viewpointRequested(viewpoint_.zoomed(std::pow(kZoomPerNotch, event->angleDelta().y() / 120.0)));
}

} // namespace periphon
