#pragma once

#include "app/shell/panels.h"
#include "app/shell/seek_bar.h"
#include "app/widgets/actions.h"

#include <QFormLayout>
#include <QMainWindow>

#include <map>

namespace periphon {

class SphereView;

/// What a feature may add to a window: actions, panels, rows in another's panel, overlays, marks on the
/// timeline, controls and status items. The window lays them out once all features have had their turn.
class Shell : public QObject {
    Q_OBJECT

public:
    enum class Menu { File, Edit, Playback, View, Sound, Mix, Stems, Review, Tracker, Help };
    /// The parts of the status line.
    enum class Status { Link, Route, Tracker, Alert };
    struct StatusItem {
        QString text; ///< empty while there is nothing to say
        QString details;
    };
    using Rows = std::function<void(Panel&, QFormLayout&)>;

    explicit Shell(QMainWindow& window);

    QMainWindow& window() { return window_; }
    QMenu& menu(Menu which) { return *menus_.at(which); }
    /// For overlays. Null without OpenGL.
    SphereView* view() { return view_; }
    void setView(SphereView* view) { view_ = view; }
    SeekBar& timeline() { return *timeline_; }

    /// Bookmarks know a panel by `name`, which must therefore never change. It is made when it is first
    /// wanted.
    QAction* addPanel(Menu which, const char* name, const QString& text, const QList<QKeySequence>& keys,
                      const std::function<QWidget*()>& make);
    bool isPanelInView(const char* name) const;
    /// Rows for another feature's panel, which takes them by the panel's name.
    void offerRows(const QString& panelName, const Rows& rows) { rows_.emplace(panelName, rows); }
    void addOfferedRows(const QString& panelName, Panel& panel, QFormLayout& form) const;

    /// A strip lies above the timeline, and a control right of the status line.
    void addStrip(QWidget* strip) { strips_ << strip; }
    void addControl(QWidget* control, bool givesWayWhenNarrow = false) {
        controls_.emplace_back(control, givesWayWhenNarrow);
    }
    const QList<QWidget*>& strips() const { return strips_; }
    const std::vector<std::pair<QWidget*, bool>>& controls() const { return controls_; }

    /// `item` is asked again whenever the signal comes.
    template <typename Sender, typename Signal>
    void addStatus(Status part, Sender& sender, Signal signal, const std::function<StatusItem()>& item) {
        statusItems_.emplace(part, item);
        connect(&sender, signal, this, &Shell::statusChanged, Qt::UniqueConnection);
    }
    /// All that the features have to say there.
    StatusItem status(Status part) const;

signals:
    void statusChanged();

private:
    QMainWindow& window_;
    std::map<Menu, QMenu*> menus_;
    SphereView* view_ = nullptr;
    SeekBar* timeline_;
    std::multimap<QString, Rows> rows_;
    QList<QWidget*> strips_;
    std::vector<std::pair<QWidget*, bool>> controls_;
    std::multimap<Status, std::function<StatusItem()>> statusItems_;
};

} // namespace periphon
