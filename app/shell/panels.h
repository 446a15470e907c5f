#pragma once

#include "app/session/settings.h"
#include "app/shell/column.h"
#include "app/shell/panel.h"
#include "app/shell/workspace.h"

class QGridLayout;
class QMenu;
class QStackedWidget;
class QToolButton;

namespace periphon {

/// The workspaces and their panels. One panel is in view at a time, under tabs for the others of its
/// workspace, and the meters have a column of their own beside it. A panel of another workspace can be shown
/// as a guest, which has a tab only while it is in front.
class Panels : public QObject {
    Q_OBJECT

public:
    static constexpr const char* kMeters = "meters";

    struct Spec {
        const char* name; ///< bookmarks and settings store it, so it must never change
        Workspace home;
        QString tab;
        QString menuText;
        QList<QKeySequence> keys;
    };

    Panels(QMainWindow& window, Settings& settings);

    /// Returns the action that shows and hides the panel. `make` is called when the panel is first shown.
    QAction* add(QMenu& menu, const Spec& spec, const std::function<QWidget*()>& make);

    Workspace workspace() const { return workspace_; }
    /// Shows the workspace as the user last left it.
    void enter(Workspace workspace);
    void setShown(const QString& name, bool isShown = true);
    bool isShown(const QString& name) const { return name == kMeters ? showsMeters_ : name == front_; }
    QStringList allNames() const;
    QStringList shownNames() const;
    /// Shows a bookmark's panels, without changing the workspace's stored layout.
    void restore(Workspace workspace, const QStringList& names);

    Column& panelColumn() { return *panelColumn_; }
    Column& meterColumn() { return *meterColumn_; }
    /// The panel in front, or else the meters; null if neither is shown.
    QWidget* frontPage();

signals:
    void changed();

private:
    struct Entry {
        Spec spec;
        std::function<QWidget*()> make;
        QAction* action = nullptr;
        QToolButton* tab = nullptr;
        QWidget* page = nullptr;
    };

    Entry* find(const QString& name);
    bool isAtHome(const Entry& entry) const { return entry.spec.home == workspace_ && entry.tab != nullptr; }
    QWidget* pageOf(Entry& entry);
    void layOutTabs();
    void apply();
    void remember();

    QMainWindow& window_;
    Settings& settings_;
    Column* panelColumn_;
    Column* meterColumn_;
    QGridLayout* tabs_;
    QStackedWidget* pages_;
    std::vector<Entry> entries_;
    Workspace workspace_ = Workspace::Watch;
    QString front_; // empty while the column is shut
    bool showsMeters_ = false;
};

} // namespace periphon
