#include "app/window/parts/picture_area.h"

#include "app/shell/panels.h"
#include "video/view/sphere_view.h"

#include <QEvent>

namespace periphon {

using namespace std::chrono_literals;

PictureArea::PictureArea(const Parts& parts)
    : parts_(parts), picture_(parts.picture != nullptr ? createWindowContainer(parts.picture) : new QWidget) {
    for (QWidget* part : {picture_, parts.emptyState, parts.notices, parts.controls}) {
        part->setParent(this);
    }
    for (Column* column : {&parts.panels->panelColumn(), &parts.panels->meterColumn()}) {
        column->setParent(this);
        column->hide();
    }
    connect(parts.panels, &Panels::changed, this, [this] {
        showControls();
        arrange();
    });
    // Under X11 only a native window can lie over the picture's. Under Wayland, Qt 6.4 never gives a native
    // child widget any pixels, which hides the widget and all that is in it; see `uncoverBars`.
    if (!SphereView::isOnWayland()) {
        for (QWidget* part : {picture_, parts.notices, parts.controls}) {
            part->setAttribute(Qt::WA_NativeWindow);
        }
    }
    picture_->setAcceptDrops(false); // drops pass to the main window
    picture_->setFocusPolicy(Qt::NoFocus);
    picture_->setAccessibleName(tr("360 picture"));
    picture_->setAccessibleDescription(tr("Drag or press the arrow keys to look around."));
    setMinimumSize(760, 420);
    setFocusPolicy(Qt::ClickFocus);
    if (parts.picture != nullptr) {
        parts.picture->installEventFilter(this);
    }
    idle_.setSingleShot(true);
    idle_.setInterval(2500ms);
    connect(&idle_, &QTimer::timeout, this, &PictureArea::hideControls);
}

void PictureArea::setFullScreen(bool fullScreen) {
    fullScreen_ = fullScreen;
    showControls();
    arrange();
}

bool PictureArea::event(QEvent* event) {
    if (event->type() == QEvent::Resize || event->type() == QEvent::LayoutRequest) {
        arrange();
    } else if (event->type() == QEvent::ContextMenu && hasFocus() &&
               static_cast<QContextMenuEvent*>(event)->reason() == QContextMenuEvent::Keyboard) {
        emit menuWanted(picture_->rect().center(), mapToGlobal(picture_->rect().center()));
    }
    return QWidget::event(event);
}

bool PictureArea::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::MouseMove && fullScreen_) {
        showControls();
    } else if (event->type() == QEvent::MouseButtonPress) {
        setFocus();
        if (const auto& press = static_cast<QMouseEvent&>(*event); press.button() == Qt::RightButton) {
            emit menuWanted(press.position(), mapToGlobal(press.pos()));
        }
    }
    return false;
}

void PictureArea::setEmpty(bool empty) {
    parts_.emptyState->setVisible(empty);
    picture_->setVisible(!empty);
}

bool PictureArea::controlsFloat() const {
    return fullScreen_ && parts_.panels->shownNames().isEmpty();
}

// The columns shrink in proportion, until the picture has half of the width or they reach their minimum
// widths.
void PictureArea::arrange() {
    parts_.controls->resize(width(), parts_.controls->height()); // its height depends on its width
    const int controlsTop = height() - parts_.controls->sizeHint().height();
    parts_.controls->setGeometry(0, controlsTop, width(), height() - controlsTop);

    const std::array columns{&parts_.panels->meterColumn(), &parts_.panels->panelColumn()};
    const int least = columns[0]->leastWidth() + columns[1]->leastWidth();
    const int wanted = columns[0]->wantedWidth(width()) + columns[1]->wantedWidth(width());
    const double granted = std::clamp((width() / 2.0 - least) / std::max(1, wanted - least), 0.0, 1.0);
    int right = width();
    for (Column* column : columns) {
        const int own = column->leastWidth() +
                        static_cast<int>(granted * (column->wantedWidth(width()) - column->leastWidth()));
        right -= own;
        if (own > 0) {
            column->setGeometry(right, 0, own, controlsTop);
        }
    }
    picture_->setGeometry(0, 0, right, controlsFloat() ? height() : controlsTop);
    parts_.emptyState->setGeometry(picture_->geometry());
    parts_.notices->setGeometry(0, 0, right, std::max(0, parts_.notices->heightForWidth(right)));
    uncoverBars();
}

// A subsurface lies over every widget, so it is given holes for the bars that should lie over it.
void PictureArea::uncoverBars() {
    if (parts_.picture != nullptr && SphereView::isOnWayland()) {
        const QRect controls = parts_.controls->isHidden() ? QRect() : parts_.controls->geometry();
        parts_.picture->setHoles((QRegion(parts_.notices->geometry()) + controls) & picture_->geometry());
    }
}

void PictureArea::showControls() {
    parts_.controls->show();
    uncoverBars();
    idle_.start();
}

// The picture brings its cursor back when the mouse next moves.
void PictureArea::hideControls() {
    if (controlsFloat() && parts_.picture != nullptr && picture_->isVisible() &&
        !parts_.controls->underMouse()) {
        parts_.controls->hide();
        uncoverBars();
        parts_.picture->setCursor(Qt::BlankCursor);
    }
}

} // namespace periphon
