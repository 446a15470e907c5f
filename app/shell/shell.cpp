#include "app/shell/shell.h"

#include "video/view/sphere_view.h"

#include <QMenuBar>

namespace periphon {

Shell::Shell(QMainWindow& window, Settings& settings)
    : window_(window), timeline_(new SeekBar(&window)), panels_(window, settings) {
    menus_[Menu::Export] = new QMenu(tr("&Export"), &window);
    for (const auto& [which, title] : {std::pair{Menu::File, tr("&File")},
                                       {Menu::Edit, tr("&Edit")},
                                       {Menu::Playback, tr("&Playback")},
                                       {Menu::View, tr("&View")},
                                       {Menu::Sound, tr("&Sound")},
                                       {Menu::Mix, tr("Mi&x")},
                                       {Menu::Stems, tr("Ste&ms")},
                                       {Menu::Review, tr("&Review")},
                                       {Menu::Tracker, tr("&Tracker")},
                                       {Menu::Help, tr("&Help")}}) {
        menus_[which] = window.menuBar()->addMenu(title);
    }
}

void Shell::showContextMenu(Place place, QPointF point, QPoint onScreen) {
    QMenu* context = makeContextMenu(window_);
    for (const OverlayMenu& fill : overlayMenus_) {
        if (place == Place::Picture && view_ != nullptr && context->isEmpty()) {
            fill(*context, view_->view(), point);
        }
    }
    if (context->isEmpty()) {
        for (auto [group, end] = contextGroups_.equal_range(place); group != end; ++group) {
            context->addSeparator();
            context->addActions(group->second);
        }
    }
    context->popup(onScreen);
}

Shell::StatusItem Shell::status(Status part) const {
    QStringList texts;
    QStringList details;
    for (auto [entry, end] = statusItems_.equal_range(part); entry != end; ++entry) {
        const StatusItem item = entry->second();
        texts << item.text;
        details << item.details;
    }
    texts.removeAll(QString());
    details.removeAll(QString());
    return {texts.join(", "), details.join('\n')};
}

} // namespace periphon
