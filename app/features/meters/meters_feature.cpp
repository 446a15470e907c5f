#include "app/features/meters/meters_feature.h"

#include "app/features/meters/radar_overlay.h"

namespace periphon {

void MetersFeature::addTo(Shell& shell) {
    QAction* radar = addSwitch(shell.menu(Shell::Menu::Mix), QObject::tr("&Radar"), {Qt::Key_D},
                               [this](bool on) { metering.showRadar(on); });
    QObject::connect(&metering, &Metering::changed, radar,
                     [this, radar] { radar->setChecked(metering.showsRadar()); });
    radar->setChecked(metering.showsRadar());
    shell.addPanel(Shell::Menu::Mix, "meters", QObject::tr("&Meters"), {Qt::Key_E},
                   [this] { return makeMeterPanel(*this); });
    shell.offerRows("turner",
                    [this](Panel& panel, QFormLayout& form) { addRadarRows(panel, form, metering); });
    if (shell.view() != nullptr) {
        new RadarOverlay(*shell.view(), *this, [&shell] { return shell.isPanelInView("turner"); });
    }
}

} // namespace periphon
