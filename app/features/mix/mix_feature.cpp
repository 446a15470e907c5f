#include "app/features/mix/mix_feature.h"

namespace periphon {

void MixFeature::addTo(Shell& shell) {
    Panels& panels = shell.panels();
    shell.addPanel(Shell::Menu::Mix,
                   {"limiter",
                    Workspace::Mix,
                    QObject::tr("Limiter"),
                    QObject::tr("&Limiter and YouTube EQ"),
                    {Qt::SHIFT | Qt::Key_E}},
                   [this] { return makeLimiterPanel(*this); });
    QAction* reach = addAction(shell.menu(Shell::Menu::Mix),
                               QObject::tr("&Bring the mix to the loudness target"), {}, [this, &panels] {
                                   panels.setShown("limiter");
                                   reachTarget();
                               });
    reach->setEnabled(false);
    QObject::connect(&loader, &Loader::opened, reach, [reach] { reach->setEnabled(true); });
    shell.offerAction("reach-target", reach);
    shell.addPanel(Shell::Menu::Mix,
                   {"turner",
                    Workspace::Mix,
                    QObject::tr("Rotation"),
                    QObject::tr("Ro&tation of the sound field"),
                    {Qt::SHIFT | Qt::Key_D}},
                   [this] { return makeRotationPanel(*this); });
}

} // namespace periphon
