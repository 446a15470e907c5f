#pragma once

#include <QLineEdit>
#include <QMainWindow>

#include <functional>

namespace periphon {

/// A widget that is told when it comes into view and when it leaves it.
class Panel : public QWidget {
    Q_OBJECT

signals:
    void seen(bool isInView);

protected:
    void showEvent(QShowEvent* /*event*/) override { emit seen(true); }
    void hideEvent(QHideEvent* /*event*/) override { emit seen(false); }
};

/// Call when typing in a panel is over, so that the letters are shortcuts again.
inline void returnKeysToPicture(QWidget& field) {
    if (const auto* window = qobject_cast<QMainWindow*>(field.window())) {
        window->centralWidget()->setFocus();
    }
}

/// A text field in which Enter gives the keyboard back to the picture.
inline QLineEdit* panelLineEdit(const QString& accessibleName, const QString& placeholder = {}) {
    auto* field = new QLineEdit;
    field->setAccessibleName(accessibleName);
    field->setPlaceholderText(placeholder);
    QObject::connect(
        field, &QLineEdit::returnPressed, field, [field] { returnKeysToPicture(*field); },
        Qt::QueuedConnection);
    return field;
}

} // namespace periphon
