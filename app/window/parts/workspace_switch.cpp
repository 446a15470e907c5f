#include "app/shell/shell.h"
#include "app/widgets/controls.h"
#include "app/window/parts/parts.h"

namespace periphon {

QWidget* makeWorkspaceSwitch(Shell& shell, QAction* search) {
    const std::array names{QObject::tr("Watch"), QObject::tr("Review"), QObject::tr("Mix"),
                           QObject::tr("Show")};
    const std::array purposes{QObject::tr("The picture alone"), QObject::tr("Notes for the editor"),
                              QObject::tr("Compare, meter, limit and check a mix"),
                              QObject::tr("A playlist and a head tracker, for an event")};
    Panels& panels = shell.panels();
    QMenu* menu = shell.menu(Shell::Menu::View).addMenu(QObject::tr("Wor&kspace"));
    auto* holder = new QWidget;
    holder->setObjectName("workspaces");
    auto* row = new QHBoxLayout(holder);
    row->setContentsMargins(0, 1, 4, 1);
    row->setSpacing(0);
    for (int index = 0; index < std::ssize(names); ++index) {
        const auto workspace = static_cast<Workspace>(index);
        const QKeySequence keys(Qt::CTRL | static_cast<Qt::Key>(Qt::Key_1 + index));
        QAction* action = addSwitch(*menu, names.at(index), {keys},
                                    [&panels, workspace](bool /*on*/) { panels.enter(workspace); });
        action->setToolTip(purposes.at(index) + " (" + keys.toString(QKeySequence::NativeText) + ")");
        keepUpdated(*action, panels, &Panels::changed,
                    [=, &panels] { action->setChecked(panels.workspace() == workspace); });
        row->addWidget(toolButtonFor(action));
    }
    QToolButton* find = toolButtonFor(search);
    find->setIconSize({14, 14});
    row->addWidget(find);
    for (QToolButton* button : holder->findChildren<QToolButton*>()) {
        button->setFixedHeight(button->fontMetrics().height() + 8);
    }
    return holder;
}

} // namespace periphon
