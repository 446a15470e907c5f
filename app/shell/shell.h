#pragma once

#include "app/shell/panels.h"
#include "app/shell/seek_bar.h"
#include "app/widgets/actions.h"
#include "video/view/overlay.h"

#include <QFormLayout>

#include <map>

namespace periphon {

class SphereView;

/// What a feature may add to a window: actions, panels, overlays, context menus,
/// marks on the timeline, controls and status items. The window lays them out once all features have had
/// their turn.
class Shell : public QObject {
    Q_OBJECT

public:
    enum class Menu { File, Export, Edit, Playback, View, Sound, Mix, Stems, Review, Tracker, Help };
    /// What can be right-clicked.
    enum class Place { Picture, Timeline };
    /// The parts of the status line.
    enum class Status { Link, Route, Tracker, Alert };
    struct StatusItem {
        QString text; ///< empty while there is nothing to say
        QString details;
    };
    /// Fills the context menu if one of the overlay's marks lies at this point of the picture.
    using OverlayMenu = std::function<void(QMenu&, const Overlay::View&, QPointF)>;

    Shell(QMainWindow& window, Settings& settings);

    QMainWindow& window() { return window_; }
    QMenu& menu(Menu which) { return *menus_.at(which); }
    /// For overlays. Null without OpenGL.
    SphereView* view() { return view_; }
    void setView(SphereView* view) { view_ = view; }
    SeekBar& timeline() { return *timeline_; }
    Panels& panels() { return panels_; }
    QAction* addPanel(Menu which, const Panels::Spec& spec, const std::function<QWidget*()>& make) {
        return panels_.add(menu(which), spec, make);
    }

    /// Registers an action by name, so that another feature can make a button for the action.
    void offerAction(const QString& name, QAction* action) { offeredActions_[name] = action; }
    QAction* offeredAction(const QString& name) const { return offeredActions_.at(name); }

    /// Adds a group to the menu that a right click brings.
    void addToContextMenu(Place place, const QList<QAction*>& actions) {
        contextGroups_.emplace(place, actions);
    }
    void addOverlayMenu(const OverlayMenu& fill) { overlayMenus_.push_back(fill); }
    /// `point` is in the picture or the timeline, and `onScreen` is where the menu appears.
    void showContextMenu(Place place, QPointF point, QPoint onScreen);

    /// A strip lies above the timeline, and a control right of the status line.
    void addStrip(QWidget* strip) { strips_ << strip; }
    void addControl(QWidget* control) { controls_ << control; }
    const QList<QWidget*>& strips() const { return strips_; }
    const QList<QWidget*>& controls() const { return controls_; }

    /// `item` is called again whenever the signal is emitted.
    template <typename Sender, typename Signal>
    void addStatus(Status part, Sender& sender, Signal signal, const std::function<StatusItem()>& item) {
        statusItems_.emplace(part, item);
        connect(&sender, signal, this, &Shell::statusChanged, Qt::UniqueConnection);
    }
    /// The combined items of all features for this part of the status line.
    StatusItem status(Status part) const;
    /// Fills the menu of the status line's `Route` part.
    std::function<void(QMenu&)> fillRouteMenu;

signals:
    void statusChanged();

private:
    QMainWindow& window_;
    std::map<Menu, QMenu*> menus_;
    SphereView* view_ = nullptr;
    SeekBar* timeline_;
    Panels panels_;
    std::map<QString, QAction*> offeredActions_;
    std::multimap<Place, QList<QAction*>> contextGroups_;
    std::vector<OverlayMenu> overlayMenus_;
    QList<QWidget*> strips_;
    QList<QWidget*> controls_;
    std::multimap<Status, std::function<StatusItem()>> statusItems_;
};

} // namespace periphon
