#pragma once

#include <QObject>
#include <QPointer>

class QKeyEvent;
class QMainWindow;

namespace periphon {

class Panels;

/// Space and the arrow keys control the picture, even after a click on a control. A control that was reached
/// by keyboard gets those keys instead, and shows a focus ring, until Esc or a click.
class KeyboardFocus : public QObject {
public:
    KeyboardFocus(QMainWindow& window, Panels& panels);

    /// Moves the focus to the first control of the visible panel, or from a panel back to the picture.
    void switchToPanel();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    bool isControl(const QWidget* widget) const;
    bool takesKey(const QWidget& control, const QKeyEvent& key) const;
    bool handleKey(QWidget& control, const QKeyEvent& key);
    void setByKeyboard(bool byKeyboard);

    QMainWindow& window_;
    Panels& panels_;
    bool isByKeyboard_ = false;
    QPointer<QWidget> ring_;
};

} // namespace periphon
