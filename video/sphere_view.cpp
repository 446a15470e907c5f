#include "video/sphere_view.h"

#include "video/sphere_renderer.h"

#include <QCoreApplication>
#include <QMouseEvent>
#include <QOpenGLContext>

namespace periphon {

void SphereView::prepareOpenGl() {
    QSurfaceFormat format;
    format.setVersion(3, 2);
    format.setProfile(QSurfaceFormat::CoreProfile);
    QSurfaceFormat::setDefaultFormat(format);
    // A film draws its textures on its own thread, and they outlive any one context of the view.
    QCoreApplication::setAttribute(Qt::AA_ShareOpenGLContexts);
}

bool SphereView::isOpenGlUsable() {
    const QOpenGLContext* context = QOpenGLContext::globalShareContext();
    return context != nullptr && context->isValid() &&
           context->format().version() >= qMakePair(3, context->isOpenGLES() ? 0 : 2);
}

SphereView::SphereView(SoundClock clock, QWidget* parent) : QOpenGLWidget(parent), clock_(std::move(clock)) {
    setCursor(Qt::OpenHandCursor);
    setAccessibleName(tr("360 picture"));
    setAccessibleDescription(tr("Drag or press the arrow keys to look around."));
    connect(this, &QOpenGLWidget::frameSwapped, this, [this] {
        if (const auto start = std::exchange(paintStartedAt_, std::nullopt)) {
            paintSeconds_ += 0.1 * (std::min(Seconds(Clock::now() - *start).count(), 0.05) - paintSeconds_);
        }
    });
}

SphereView::~SphereView() {
    if (context() != nullptr) {
        context()->disconnect(this);
    }
    releaseGl();
}

void SphereView::initializeGL() {
    renderer_ = std::make_unique<SphereRenderer>();
    connect(context(), &QOpenGLContext::aboutToBeDestroyed, this, &SphereView::releaseGl);
}

void SphereView::releaseGl() {
    makeCurrent();
    renderer_.reset();
    doneCurrent();
}

void SphereView::setPicture(std::shared_ptr<Picture> picture) {
    picture_ = std::move(picture);
    imagesAreStale_ = true;
    update();
}

void SphereView::setViewpoint(const Viewpoint& viewpoint) {
    viewpoint_ = viewpoint;
    update();
}

// What is painted now appears a paint later. A frame that falls due just after waits for the next paint,
// and half a paint more centres that error.
PlayPosition SphereView::positionWhenSeen() const {
    return clock_(after(Clock::now(), 1.5 * paintSeconds_));
}

bool SphereView::followClock(bool playing) {
    if (!picture_ || size().isEmpty()) {
        return false;
    }
    picture_->setDemand(pixelsRound(viewpoint_, pixelSize()), playing);
    const bool changed = picture_->hasChanged(positionWhenSeen());
    if (changed) {
        update();
    }
    return changed;
}

void SphereView::paintGL() {
    paintStartedAt_ = Clock::now();
    if (std::exchange(imagesAreStale_, false)) {
        renderer_->forgetImages();
    }
    renderer_->draw(picture_ ? picture_->sceneAt(positionWhenSeen()) : Scene(), viewpoint_, pixelSize());
    if (picture_) {
        picture_->sceneWasDrawn();
    }
}

void SphereView::mousePressEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton) {
        grabbed_ = viewpoint_.directionAt(event->position(), size());
        setCursor(Qt::ClosedHandCursor);
        mouseMoveEvent(event);
    }
}

void SphereView::mouseMoveEvent(QMouseEvent* event) {
    if (grabbed_) {
        emit viewpointRequested(viewpoint_.flat
                                    ? viewpoint_.facing(viewpoint_.directionAt(event->position(), size()))
                                    : viewpoint_.dragged(*grabbed_, event->position(), size()));
    }
}

void SphereView::mouseReleaseEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton) {
        grabbed_.reset();
        setCursor(Qt::OpenHandCursor);
    }
}

void SphereView::mouseDoubleClickEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton) {
        emit doubleClicked();
    }
}

void SphereView::wheelEvent(QWheelEvent* event) {
    constexpr double kZoomPerNotch = 1.1;
    emit viewpointRequested(viewpoint_.zoomed(std::pow(kZoomPerNotch, event->angleDelta().y() / 120.0)));
}

} // namespace periphon
