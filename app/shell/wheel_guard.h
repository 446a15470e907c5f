#pragma once

#include <QAbstractSpinBox>
#include <QComboBox>
#include <QCoreApplication>
#include <QScrollArea>
#include <QScrollBar>
#include <QSlider>

namespace periphon {

/// Where a panel is too long to be seen at once, the wheel scrolls it, and does not change the control that
/// passes under the pointer.
class WheelGuard final : public QObject {
public:
    explicit WheelGuard(QObject* owner) : QObject(owner) {
        QCoreApplication::instance()->installEventFilter(this);
    }

private:
    bool eventFilter(QObject* watched, QEvent* event) override {
        if (event->type() != QEvent::Wheel || (qobject_cast<QComboBox*>(watched) == nullptr &&
                                               qobject_cast<QAbstractSpinBox*>(watched) == nullptr &&
                                               qobject_cast<QSlider*>(watched) == nullptr)) {
            return false;
        }
        for (QObject* holder = watched->parent(); holder != nullptr; holder = holder->parent()) {
            if (const auto* area = qobject_cast<QScrollArea*>(holder);
                area != nullptr && area->verticalScrollBar()->maximum() > 0) {
                event->ignore(); // so that Qt hands it on to the area
                return true;
            }
        }
        return false;
    }
};

} // namespace periphon
