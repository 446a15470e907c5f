#pragma once

#include <QCoreApplication>
#include <QWindow>

namespace periphon {

/// Under X11, while the focus moves from one window to another, Qt gives a key to the child window that the
/// pointer is over. A letter of a note would then be lost, or be taken for a shortcut. This passes such keys
/// on to the window that has the keyboard.
class KeyRelay final : public QObject {
public:
    explicit KeyRelay(QObject& owner) : QObject(&owner) {
        QCoreApplication::instance()->installEventFilter(this);
    }

protected:
    bool eventFilter(QObject* watched, QEvent* event) override {
        const bool isKey = event->type() == QEvent::KeyPress || event->type() == QEvent::KeyRelease ||
                           event->type() == QEvent::ShortcutOverride;
        QWindow* window = isKey ? qobject_cast<QWindow*>(watched) : nullptr;
        if (window == nullptr || window->parent() == nullptr) {
            return false;
        }
        while (window->parent() != nullptr) {
            window = window->parent();
        }
        QCoreApplication::sendEvent(window, event);
        return true;
    }
};

} // namespace periphon
