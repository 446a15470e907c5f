#include "app/features/deliver/deliver_feature.h"

namespace periphon {

void DeliverFeature::addTo(Shell& shell) {
    QMenu& menu = shell.menu(Shell::Menu::File);
    QAction* convert =
        addAction(menu, QObject::tr("&Convert the sound…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_C},
                  [this, &shell] { showConvertDialog(shell.window(), notices, loader.programme().value()); });
    QAction* deliver =
        addAction(menu, QObject::tr("&Export a 360 video…"), {Qt::CTRL | Qt::Key_E},
                  [this, &shell] { showExportDialog(shell.window(), notices, loader.programme().value()); });
    menu.addSeparator();
    const auto showState = [this, convert, deliver] {
        const std::optional<Programme>& programme = loader.programme();
        convert->setEnabled(programme && programme->order() > 0);
        deliver->setEnabled(programme.has_value());
    };
    QObject::connect(&loader, &Loader::opened, &menu, showState);
    showState();
    shell.addPanel(Shell::Menu::Mix, "check", QObject::tr("&Check"), {Qt::CTRL | Qt::Key_K},
                   [this] { return makeCheckPanel(*this); });
    shell.menu(Shell::Menu::Mix).addSeparator();
}

} // namespace periphon
