#pragma once

#include <QKeySequence>
#include <QWidget>

#include <functional>

class QAction;
class QMainWindow;
class QMenu;

namespace periphon {

/// An action that shows and shuts a panel beside the picture.
QAction* addPanelAction(QMenu& menu, QMainWindow& window, const char* name, const QString& text,
                        const QList<QKeySequence>& keys, const std::function<QWidget*()>& make);

/// Opens it, unless it is open already.
void showPanel(QAction* panel);

/// By name, with those in front last.
QStringList openPanels(const QMainWindow& window);
/// Shuts all others.
void setOpenPanels(QMainWindow& window, const QStringList& names);

/// When typing in a panel is over, so that the letters are shortcuts again.
void returnKeysToPicture(QWidget& field);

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

} // namespace periphon
