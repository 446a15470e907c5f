#include "app/window/parts/keyboard_focus.h"

#include "app/shell/panels.h"

#include <QAbstractButton>
#include <QAbstractSpinBox>
#include <QApplication>
#include <QFrame>
#include <QKeyEvent>
#include <QMainWindow>
#include <QMenuBar>

namespace periphon {
namespace {

QWidget* firstControlIn(QWidget& panel) {
    for (QWidget* next = panel.nextInFocusChain(); next != &panel; next = next->nextInFocusChain()) {
        if (panel.isAncestorOf(next) && next->isVisible() && next->isEnabled() &&
            (next->focusPolicy() & Qt::TabFocus) != 0) {
            return next;
        }
    }
    return nullptr;
}

} // namespace

KeyboardFocus::KeyboardFocus(QMainWindow& window, Panels& panels)
    : QObject(&window), window_(window), panels_(panels) {
    qApp->installEventFilter(this);
}

void KeyboardFocus::switchToPanel() {
    QWidget* page = panels_.frontPage();
    QWidget* first = page != nullptr ? firstControlIn(*page) : nullptr;
    if (first == nullptr || (isByKeyboard_ && page->isAncestorOf(QApplication::focusWidget()))) {
        returnKeysToPicture(window_);
        return;
    }
    first->setFocus(Qt::TabFocusReason);
    setByKeyboard(true);
}

// Dialogs and menus do not count, because they receive their keys anyway.
bool KeyboardFocus::isControl(const QWidget* widget) const {
    return widget != nullptr && widget != window_.centralWidget() &&
           qobject_cast<const QMenuBar*>(widget) == nullptr && widget->window() == &window_;
}

bool KeyboardFocus::takesKey(const QWidget& control, const QKeyEvent& key) const {
    constexpr std::array kKeys{Qt::Key_Space, Qt::Key_Up,   Qt::Key_Down, Qt::Key_Left,
                               Qt::Key_Right, Qt::Key_Home, Qt::Key_End};
    return (isByKeyboard_ || qobject_cast<const QAbstractSpinBox*>(&control) != nullptr) &&
           (key.modifiers() & ~Qt::KeypadModifier) == 0 && std::ranges::count(kKeys, key.key()) > 0;
}

bool KeyboardFocus::handleKey(QWidget& control, const QKeyEvent& key) {
    const bool isEnter = key.key() == Qt::Key_Return || key.key() == Qt::Key_Enter;
    const bool isNumber = qobject_cast<QAbstractSpinBox*>(&control) != nullptr;
    if (auto* button = qobject_cast<QAbstractButton*>(&control);
        button != nullptr && isEnter && isByKeyboard_) {
        button->click();
        return true;
    }
    // A number field commits its value when it loses the focus.
    if ((key.key() == Qt::Key_Escape && (isByKeyboard_ || isNumber)) ||
        (isEnter && isNumber && !isByKeyboard_)) {
        returnKeysToPicture(control);
        return !isEnter;
    }
    return false;
}

void KeyboardFocus::setByKeyboard(bool byKeyboard) {
    isByKeyboard_ = byKeyboard;
    if (ring_) {
        ring_->hide();
        std::exchange(ring_, nullptr)->deleteLater();
    }
    if (QWidget* control = QApplication::focusWidget(); byKeyboard && isControl(control)) {
        ring_ = new QFrame(control);
        ring_->setObjectName("ring");
        ring_->setAttribute(Qt::WA_TransparentForMouseEvents);
        ring_->setGeometry(control->rect());
        ring_->show();
    }
}

bool KeyboardFocus::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() == QEvent::MouseButtonPress) {
        setByKeyboard(false);
    }
    QWidget* focus = QApplication::focusWidget();
    if (watched != focus || focus == nullptr) {
        return false;
    }
    switch (event->type()) {
    case QEvent::Resize:
        if (ring_) {
            ring_->setGeometry(focus->rect());
        }
        return false;
    case QEvent::FocusIn:
        setByKeyboard(isByKeyboard_ && focus != window_.centralWidget());
        return false;
    case QEvent::ShortcutOverride:
        if (isControl(focus) && takesKey(*focus, static_cast<QKeyEvent&>(*event))) {
            event->accept();
            return true;
        }
        return false;
    case QEvent::KeyPress: {
        const auto& key = static_cast<QKeyEvent&>(*event);
        if ((key.key() == Qt::Key_Tab || key.key() == Qt::Key_Backtab) &&
            (isControl(focus) || focus == window_.centralWidget())) {
            isByKeyboard_ = true;
        }
        return isControl(focus) && handleKey(*focus, key);
    }
    default:
        return false;
    }
}

} // namespace periphon
