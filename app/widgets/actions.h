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

/// Has `fill` build a menu afresh each time that it opens.
void keepLive(QMenu& menu, const std::function<void(QMenu&)>& fill);

QMenu* addLiveMenu(QMenu& menu, const QString& title, const std::function<void(QMenu&)>& fill);
/// An empty menu that deletes itself once it has been shown.
QMenu* makeContextMenu(QWidget& owner);
/// One of a group of which only one holds, in a live menu. A separator ends the group.
QAction* addChoice(QMenu& menu, const QString& text, bool chosen, const std::function<void()>& choose);

/// Keeps a menu from reading & as a shortcut, or a tab as a second column.
QString literalMenuText(QString text);
/// Keeps a tool tip from being read as HTML.
QString literalToolTip(const QString& text);

} // namespace periphon
