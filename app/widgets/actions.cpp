#include "app/widgets/actions.h"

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

void refillOnOpen(QMenu& menu, const std::function<void(QMenu&)>& fill) {
    QObject::connect(&menu, &QMenu::aboutToShow, &menu, [&menu, fill] {
        menu.clear();
        qDeleteAll(menu.findChildren<QMenu*>(Qt::FindDirectChildrenOnly));
        qDeleteAll(menu.findChildren<QActionGroup*>(Qt::FindDirectChildrenOnly));
        fill(menu);
    });
}

QMenu* addLiveMenu(QMenu& menu, const QString& title, const std::function<void(QMenu&)>& fill) {
    QMenu* submenu = menu.addMenu(title);
    refillOnOpen(*submenu, fill);
    return submenu;
}

QMenu* makeContextMenu(QWidget& owner) {
    auto* menu = new QMenu(&owner);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    return menu;
}

QAction* addChoice(QMenu& menu, const QString& text, bool chosen, const std::function<void()>& choose) {
    QActionGroup* group = menu.isEmpty() ? nullptr : menu.actions().constLast()->actionGroup();
    QAction* action = addAction(menu, text, {}, choose);
    action->setCheckable(true);
    action->setChecked(chosen);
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
