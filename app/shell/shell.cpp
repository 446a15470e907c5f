#include "app/shell/shell.h"

#include <QMenuBar>

namespace periphon {

Shell::Shell(QMainWindow& window) : window_(window), timeline_(new SeekBar(&window)) {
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

QAction* Shell::addPanel(Menu which, const char* name, const QString& text, const QList<QKeySequence>& keys,
                         const std::function<QWidget*()>& make) {
    return addPanelAction(menu(which), window_, name, text, keys, make);
}

bool Shell::isPanelInView(const char* name) const {
    const auto* action = window_.findChild<QAction*>(name);
    return action != nullptr && action->isChecked();
}

void Shell::addOfferedRows(const QString& panelName, Panel& panel, QFormLayout& form) const {
    for (auto [offer, end] = rows_.equal_range(panelName); offer != end; ++offer) {
        offer->second(panel, form);
    }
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
