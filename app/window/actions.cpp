#include "app/window/actions.h"

#include <QActionGroup>

namespace periphon {

QAction* addAction(QMenu& menu, const QString& text, const QList<QKeySequence>& keys,
                   const std::function<void()>& act) {
    QAction* action = menu.addAction(text);
    action->setShortcuts(keys);
    if (!keys.isEmpty()) {
        action->setToolTip(
            QString("%1 (%2)").arg(action->toolTip(), keys.first().toString(QKeySequence::NativeText)));
        QWidget* owner = &menu;
        while (owner->parentWidget() != nullptr) {
            owner = owner->parentWidget();
        }
        owner->addAction(action);
    }
    QObject::connect(action, &QAction::triggered, action, act);
    return action;
}

QAction* addSwitch(QMenu& menu, const QString& text, const QList<QKeySequence>& keys,
                   const std::function<void(bool)>& set) {
    QAction* action = addAction(menu, text, keys, [] {});
    action->setCheckable(true);
    action->setAutoRepeat(false);
    QObject::connect(action, &QAction::triggered, action, set);
    return action;
}

QMenu* addLiveMenu(QMenu& menu, const QString& title, const std::function<void(QMenu&)>& fill) {
    QMenu* submenu = menu.addMenu(title);
    QObject::connect(submenu, &QMenu::aboutToShow, submenu, [submenu, fill] {
        submenu->clear();
        fill(*submenu);
    });
    return submenu;
}

QAction* addChoice(QMenu& menu, const QString& text, bool chosen, const std::function<void()>& choose) {
    QAction* action = addAction(menu, text, {}, choose);
    action->setCheckable(true);
    action->setChecked(chosen);
    auto* group = menu.findChild<QActionGroup*>(QString(), Qt::FindDirectChildrenOnly);
    action->setActionGroup(group != nullptr ? group : new QActionGroup(&menu));
    return action;
}

QString literalMenuText(QString text) {
    return text.replace('&', "&&").replace('\t', ' ');
}

QString literalToolTip(const QString& text) {
    return "<p style='white-space:pre'>" + text.toHtmlEscaped() + "</p>";
}

} // namespace periphon
