#pragma once

#include <QAction>
#include <QMenu>

#include <functional>

namespace periphon {

/// Adds an action to a menu and to its window, so that the keys still work while the menu bar is hidden.
QAction* addAction(QMenu& menu, const QString& text, const QList<QKeySequence>& keys,
                   const std::function<void()>& act);
QAction* addSwitch(QMenu& menu, const QString& text, const QList<QKeySequence>& keys,
                   const std::function<void(bool)>& set);

/// Clears the menu and calls `fill` each time that the menu opens.
void refillOnOpen(QMenu& menu, const std::function<void(QMenu&)>& fill);

QMenu* addLiveMenu(QMenu& menu, const QString& title, const std::function<void(QMenu&)>& fill);
/// An empty menu that deletes itself once it has been shown.
QMenu* makeContextMenu(QWidget& owner);
/// Adds a radio item. Consecutive items form a group, which a separator ends.
QAction* addChoice(QMenu& menu, const QString& text, bool chosen, const std::function<void()>& choose);

/// Calls `update` now, and whenever the signal is emitted, for as long as `context` lives.
template <typename Sender, typename Signal>
void keepUpdated(QObject& context, Sender& sender, Signal signal, const std::function<void()>& update) {
    QObject::connect(&sender, signal, &context, update);
    update();
}

/// Keeps a menu from reading & as a shortcut, or a tab as a second column.
QString literalMenuText(QString text);
/// Keeps a tool tip from being read as HTML.
QString literalToolTip(const QString& text);

} // namespace periphon
