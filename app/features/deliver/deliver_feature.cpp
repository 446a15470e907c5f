#include "app/features/deliver/deliver_feature.h"

#include "app/shell/mix_question.h"

namespace periphon {

void DeliverFeature::addTo(Shell& shell) {
    QMenu& menu = shell.menu(Shell::Menu::Export);
    QAction* deliver =
        addAction(menu, QObject::tr("&Export a 360 video…"), {Qt::CTRL | Qt::Key_E}, [this, &shell] {
            withMixToDeliver(shell.window(), loader, [this, &shell] { showExportDialog(shell, *this); });
        });
    QAction* convert = addAction(menu, QObject::tr("&Convert the sound…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_C},
                                 [this, &shell] {
                                     withMixToDeliver(shell.window(), loader, [this, &shell] {
                                         if (loader.programme().value().order() > 0) {
                                             showConvertDialog(shell, *this);
                                         }
                                     });
                                 });
    shell.offerAction("export", deliver);
    shell.offerAction("convert", convert);
    keepUpdated(menu, loader, &Loader::opened, [this, convert, deliver] {
        const std::optional<Programme>& programme = loader.programme();
        convert->setEnabled(programme && programme->order() > 0);
        deliver->setEnabled(programme.has_value());
    });
    shell.addPanel(Shell::Menu::Mix,
                   {"check",
                    Workspace::Mix,
                    QObject::tr("Check"),
                    QObject::tr("&Check the delivery"),
                    {Qt::CTRL | Qt::Key_K}},
                   [this, &shell] { return makeCheckPanel(shell, *this); });
    shell.addPanel(Shell::Menu::Export,
                   {"deliver",
                    Workspace::Mix,
                    QObject::tr("Deliver"),
                    QObject::tr("&Deliver videos, WAV masters and stems"),
                    {Qt::CTRL | Qt::SHIFT | Qt::Key_D}},
                   [this, &shell] { return makeDeliverPanel(shell, *this); });
}

} // namespace periphon
