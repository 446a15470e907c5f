#include "app/shell/panels.h"

#include "app/widgets/actions.h"
#include "video/sphere_view.h"

#include <QDockWidget>
#include <QMainWindow>
#include <QScrollArea>
#include <QTabBar>
#include <QTabWidget>

namespace periphon {
namespace {

constexpr int kPanelWidth = 340;

QDockWidget* dockFor(QMainWindow& window, const QString& title, QWidget* panel) {
    auto* scroll = new QScrollArea;
    scroll->setWidget(panel);
    scroll->setWidgetResizable(true);
    scroll->setFrameShape(QFrame::NoFrame);
    scroll->setFocusPolicy(Qt::NoFocus);
    scroll->setMinimumWidth(kPanelWidth - 40);
    auto* dock = new QDockWidget(title, &window);
    dock->setWidget(scroll);
    if (SphereView::isOnWayland()) { // a floating panel does not know where it is, so it could not be docked
                                     // again
        dock->setFeatures(QDockWidget::DockWidgetClosable);
    }
    window.setTabPosition(Qt::AllDockWidgetAreas, QTabWidget::North);
    window.addDockWidget(Qt::RightDockWidgetArea, dock);
    for (QDockWidget* other : window.findChildren<QDockWidget*>()) {
        if (other != dock && !other->isFloating() &&
            window.dockWidgetArea(other) == Qt::RightDockWidgetArea) {
            window.tabifyDockWidget(other, dock);
        }
    }
    for (QTabBar* tabs :
         window.findChildren<QTabBar*>(Qt::FindDirectChildrenOnly)) { // or many titles shrink to a letter
        tabs->setElideMode(Qt::ElideNone);
        tabs->setUsesScrollButtons(true);
    }
    window.resizeDocks({dock}, {kPanelWidth}, Qt::Horizontal);
    return dock;
}

} // namespace

QAction* addPanelAction(QMenu& menu, QMainWindow& window, const char* name, const QString& text,
                        const QList<QKeySequence>& keys, const std::function<QWidget*()>& make) {
    QAction* action = addSwitch(menu, text, keys, [](bool /*on*/) {});
    action->setObjectName(name);
    QObject::connect(action, &QAction::triggered, &window, [=, &window](bool on) {
        auto* dock = window.findChild<QDockWidget*>(name);
        if (dock == nullptr) {
            dock = dockFor(window, action->iconText(), make());
            dock->setObjectName(name);
            QObject::connect(dock, &QDockWidget::visibilityChanged, action, &QAction::setChecked);
        }
        if (!on) {
            returnKeysToPicture(window);
        }
        dock->setVisible(on);
        dock->raise();
        action->setChecked(on);
    });
    return action;
}

void showPanel(QAction* panel) {
    if (!panel->isChecked()) {
        panel->trigger();
    }
}

QStringList openPanels(const QMainWindow& window) {
    QStringList names;
    for (const QDockWidget* dock : window.findChildren<QDockWidget*>()) {
        if (!dock->isHidden()) {
            const bool isInFront = window.findChild<QAction*>(dock->objectName())->isChecked();
            names.insert(isInFront ? names.size() : 0, dock->objectName());
        }
    }
    return names;
}

void setOpenPanels(QMainWindow& window, const QStringList& names) {
    for (QDockWidget* dock : window.findChildren<QDockWidget*>()) {
        if (!names.contains(dock->objectName())) {
            dock->hide();
        }
    }
    for (const QString& name : names) {
        if (auto* panel = window.findChild<QAction*>(name)) {
            showPanel(panel);
        }
    }
}

void returnKeysToPicture(QWidget& field) {
    for (QWidget* owner = &field; owner != nullptr; owner = owner->parentWidget()) {
        if (const auto* window = qobject_cast<QMainWindow*>(owner)) {
            owner->activateWindow();
            window->centralWidget()->setFocus();
        }
    }
}

} // namespace periphon
