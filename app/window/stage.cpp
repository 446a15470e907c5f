#include "app/window/stage.h"

#include <QEvent>

namespace periphon {

using namespace std::chrono_literals;

Stage::Stage(const Parts& parts) : parts_(parts) {
    for (QWidget* part : {parts.picture, parts.compass, parts.emptyState, parts.notices, parts.controls}) {
        part->setParent(this);
    }
    setMinimumSize(640, 360);
    setFocusPolicy(Qt::ClickFocus);
    parts.picture->setMouseTracking(true);
    parts.picture->installEventFilter(this);
    idle_.setSingleShot(true);
    idle_.setInterval(2500ms);
    connect(&idle_, &QTimer::timeout, this, &Stage::hideControls);
}

void Stage::setFullScreen(bool fullScreen) {
    fullScreen_ = fullScreen;
    showControls();
    arrange();
}

bool Stage::event(QEvent* event) {
    if (event->type() == QEvent::Resize || event->type() == QEvent::LayoutRequest) {
        arrange();
    }
    return QWidget::event(event);
}

bool Stage::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::MouseMove && fullScreen_) {
        showControls();
    }
    return false;
}

void Stage::arrange() {
    constexpr int kMargin = 12;
    constexpr int kWidestNotice = 900;
    const int controlsTop = height() - parts_.controls->sizeHint().height();
    parts_.controls->setGeometry(0, controlsTop, width(), height() - controlsTop);
    parts_.picture->setGeometry(0, 0, width(), fullScreen_ ? height() : controlsTop);
    parts_.emptyState->setGeometry(parts_.picture->geometry());
    parts_.compass->move(width() - parts_.compass->width(),
                         controlsTop - parts_.compass->height() - kMargin / 2);
    const int noticeWidth = std::min(kWidestNotice, width() - 2 * kMargin);
    parts_.notices->setGeometry((width() - noticeWidth) / 2, kMargin, noticeWidth,
                                std::max(0, parts_.notices->heightForWidth(noticeWidth)));
}

void Stage::showControls() {
    if (parts_.picture->cursor().shape() == Qt::BlankCursor) {
        parts_.picture->setCursor(Qt::OpenHandCursor);
    }
    parts_.controls->show();
    idle_.start();
}

void Stage::hideControls() {
    if (fullScreen_ && !parts_.controls->underMouse()) {
        parts_.controls->hide();
        parts_.picture->setCursor(Qt::BlankCursor);
    }
}

} // namespace periphon
