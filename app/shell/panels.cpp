#include "app/shell/panels.h"

#include "app/shell/wheel_guard.h"
#include "app/widgets/actions.h"
#include "app/widgets/controls.h"
#include "app/widgets/theme.h"

#include <QApplication>
#include <QScrollArea>
#include <QStackedWidget>

namespace periphon {
namespace {

/// How the user last left one workspace.
struct WorkspaceLayout {
    QString panel; ///< the panel in front; empty for the workspace's first
    bool showsMeters = false;
    int panelWidth = 0; ///< pixels; 0 for the default
    int meterWidth = 0;
};

QString groupOf(Workspace workspace) {
    return QString("workspaces/%1/").arg(kWorkspaceKeys.at(static_cast<std::size_t>(workspace)));
}

WorkspaceLayout storedLayout(const Settings& settings, Workspace workspace) {
    constexpr int kWidest = 4000;
    const QString group = groupOf(workspace);
    return {settings.text(group + "panel"),
            settings.contains(group + "meters") ? settings.flag(group + "meters")
                                                : workspace == Workspace::Mix,
            settings.integer(group + "panel-width", 0, kWidest, 0),
            settings.integer(group + "meters-width", 0, kWidest, 0)};
}

QVariantMap valuesOf(const WorkspaceLayout& layout) {
    return {{"panel", layout.panel},
            {"meters", layout.showsMeters},
            {"panel-width", layout.panelWidth},
            {"meters-width", layout.meterWidth}};
}

constexpr int kTabsInARow = 4;

} // namespace

Panels::Panels(QMainWindow& window, Settings& settings)
    : window_(window), settings_(settings), panelColumn_(new Column(&window, {290, 340, 0.2})),
      meterColumn_(new Column(&window, {196, 200, 0.13})), tabs_(new QGridLayout),
      pages_(new QStackedWidget) {
    new WheelGuard(this);
    auto* shut = new QToolButton;
    shut->setIcon(themeIcon("close"));
    shut->setAccessibleName(tr("Close the panel"));
    shut->setToolTip(shut->accessibleName());
    shut->setFocusPolicy(Qt::TabFocus);
    connect(shut, &QToolButton::clicked, this, [this] { setShown(QString(front_), false); });
    auto* head = new QFrame;
    head->setObjectName("tabs");
    auto* row = new QHBoxLayout(head);
    row->setContentsMargins(8, 4, 4, 4);
    row->setSpacing(0);
    tabs_->setSpacing(2);
    row->addLayout(tabs_, 1);
    row->addWidget(shut, 0, Qt::AlignTop);
    QVBoxLayout* column = bareColumnIn(*panelColumn_);
    column->addWidget(head);
    column->addWidget(pages_, 1);
    bareColumnIn(*meterColumn_);
    for (const Column* dragged : {panelColumn_, meterColumn_}) {
        connect(dragged, &Column::dragged, this, [this] {
            remember();
            emit changed();
        });
    }
}

QAction* Panels::add(QMenu& menu, const Spec& spec, const std::function<QWidget*()>& make) {
    const QString name = spec.name;
    Entry& entry = entries_.emplace_back(Entry{spec, make});
    entry.action = addSwitch(menu, spec.menuText, spec.keys, [this, name](bool on) { setShown(name, on); });
    if (name != kMeters) {
        entry.tab = new QToolButton(panelColumn_->findChild<QWidget*>("tabs"));
        entry.tab->setText(spec.tab);
        entry.tab->setToolTip(entry.action->toolTip());
        entry.tab->setCheckable(true);
        entry.tab->setFocusPolicy(Qt::TabFocus);
        entry.tab->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
        entry.tab->hide();
        connect(entry.tab, &QToolButton::clicked, this, [this, name] { setShown(name); });
    }
    return entry.action;
}

Panels::Entry* Panels::find(const QString& name) {
    const auto found =
        std::ranges::find_if(entries_, [&](const Entry& entry) { return name == entry.spec.name; });
    return found != entries_.end() ? &*found : nullptr;
}

void Panels::enter(Workspace workspace) {
    workspace_ = workspace;
    const WorkspaceLayout layout = storedLayout(settings_, workspace);
    front_.clear();
    for (const Entry& entry : entries_) {
        if (isAtHome(entry) && (front_.isEmpty() || layout.panel == entry.spec.name)) {
            front_ = entry.spec.name;
        }
    }
    showsMeters_ = layout.showsMeters;
    panelColumn_->setChosenWidth(layout.panelWidth);
    meterColumn_->setChosenWidth(layout.meterWidth);
    apply();
}

void Panels::setShown(const QString& name, bool isShown) {
    if (name == kMeters) {
        showsMeters_ = isShown;
    } else if (isShown || name == front_) {
        front_ = isShown ? name : QString();
    }
    remember();
    apply();
}

QStringList Panels::allNames() const {
    QStringList names;
    for (const Entry& entry : entries_) {
        names << entry.spec.name;
    }
    return names;
}

QStringList Panels::shownNames() const {
    QStringList names{showsMeters_ ? kMeters : "", front_};
    names.removeAll(QString());
    return names;
}

void Panels::restore(Workspace workspace, const QStringList& names) {
    enter(workspace);
    showsMeters_ = names.contains(kMeters);
    front_.clear();
    for (const QString& name : names) {
        front_ = name != kMeters && allNames().contains(name) ? name : front_;
    }
    apply();
}

void Panels::remember() {
    const Entry* front = find(front_);
    const WorkspaceLayout before = storedLayout(settings_, workspace_);
    const WorkspaceLayout after{front != nullptr && isAtHome(*front) ? front_ : before.panel, showsMeters_,
                                panelColumn_->chosenWidth(), meterColumn_->chosenWidth()};
    settings_.storeDiffering(groupOf(workspace_), valuesOf(before), valuesOf(after));
}

QWidget* Panels::frontPage() {
    const Entry* entry = find(!front_.isEmpty() ? front_ : showsMeters_ ? kMeters : "");
    return entry != nullptr ? entry->page : nullptr;
}

QWidget* Panels::pageOf(Entry& entry) {
    if (entry.page == nullptr) {
        auto* scroll = new QScrollArea;
        scroll->setObjectName(entry.spec.name);
        scroll->setWidget(entry.make());
        scroll->widget()->setAutoFillBackground(false);
        scroll->setWidgetResizable(true);
        scroll->setFrameShape(QFrame::NoFrame);
        scroll->setFocusPolicy(Qt::NoFocus);
        entry.page = scroll;
        if (entry.tab != nullptr) {
            pages_->addWidget(scroll);
        } else {
            meterColumn_->layout()->addWidget(scroll);
        }
    }
    return entry.page;
}

void Panels::layOutTabs() {
    const auto count =
        std::ranges::count_if(entries_, [this](const Entry& entry) { return isAtHome(entry); });
    const int inARow = std::max(kTabsInARow, static_cast<int>(count + 1) / 2); // so that two rows hold them
    int place = 0;
    for (const Entry& entry : entries_) {
        if (entry.tab != nullptr) {
            const bool isFront = front_ == entry.spec.name;
            tabs_->removeWidget(entry.tab);
            entry.tab->setChecked(isFront);
            entry.tab->setVisible(isFront || isAtHome(entry));
            if (isFront || isAtHome(entry)) {
                tabs_->addWidget(entry.tab, place / inARow, place % inARow);
                ++place;
            }
        }
    }
}

void Panels::apply() {
    const QWidget* focus = QApplication::focusWidget();
    for (Entry& entry : entries_) {
        const bool isInView = isShown(entry.spec.name);
        if (!isInView && entry.page != nullptr && entry.page->isAncestorOf(focus)) {
            returnKeysToPicture(window_); // otherwise Qt moves the focus to an arbitrary field
        }
        entry.action->setChecked(isInView);
    }
    if (Entry* front = find(front_)) {
        pages_->setCurrentWidget(pageOf(*front));
    } else if (panelColumn_->isAncestorOf(focus)) {
        returnKeysToPicture(window_);
    }
    if (showsMeters_) {
        pageOf(*find(kMeters));
    }
    layOutTabs();
    panelColumn_->setVisible(!front_.isEmpty());
    meterColumn_->setVisible(showsMeters_);
    emit changed();
}

} // namespace periphon
