#include "app/features/mix/mix_feature.h"

namespace periphon {

void MixFeature::addTo(Shell& shell) {
    QAction* turner =
        shell.addPanel(Shell::Menu::Mix, "turner", QObject::tr("Radar and &turner"), {Qt::SHIFT | Qt::Key_D},
                       [this, &shell] { return makeTurnerPanel(shell, *this); });
    QObject::connect(turner, &QAction::triggered, &metering,
                     [this](bool on) { metering.showRadar(on || metering.showsRadar()); });
    shell.addPanel(Shell::Menu::Mix, "limiter", QObject::tr("&Limiter"), {Qt::SHIFT | Qt::Key_E},
                   [this] { return makeLimiterPanel(*this); });
}

} // namespace periphon
