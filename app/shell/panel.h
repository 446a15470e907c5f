#pragma once

#include <QMainWindow>

#include <functional>

namespace periphon {

/// A widget that is told when it comes into view and when it leaves it.
class Panel : public QWidget {
    Q_OBJECT

public:
    /// Runs `show` now, and whenever the signal comes.
    template <typename Sender, typename Signal>
    void keepShown(Sender& sender, Signal signal, const std::function<void()>& show) {
        connect(&sender, signal, this, show);
        show();
    }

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

} // namespace periphon
