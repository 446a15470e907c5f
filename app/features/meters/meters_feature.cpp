#include "app/features/meters/meters_feature.h"

#include "app/features/meters/radar_overlay.h"

namespace periphon {

namespace {

void addMeterChoice(QMenu& menu, Metering& metering, const QString& text, double MeterChoice::*part,
                    double value) {
    addChoice(menu, text, metering.choice().*part == value,
              [=, &metering] { metering.change([=](MeterChoice& choice) { choice.*part = value; }); });
}

} // namespace

void MetersFeature::addTo(Shell& shell) {
    QAction* radar = addSwitch(shell.menu(Shell::Menu::Mix), QObject::tr("&Radar"), {Qt::Key_D},
                               [this](bool on) { metering.showRadar(on); });
    keepUpdated(*radar, metering, &Metering::changed,
                [this, radar] { radar->setChecked(metering.showsRadar()); });
    shell.addToContextMenu(Shell::Place::Picture, {radar});
    QMenu& menu = shell.menu(Shell::Menu::Mix);
    auto* options = new QMenu(QObject::tr("Meter &options"), &menu);
    shell.addPanel(Shell::Menu::Mix,
                   {Panels::kMeters, Workspace::Mix, {}, QObject::tr("&Meters"), {Qt::Key_E}},
                   [this, options] { return makeMeterPanel(*this, options->actions()); });
    menu.addMenu(options);
    addAction(*options, QObject::tr("&Reset the meters"), {}, [this] { metering.clearMeters(); });
    addLiveMenu(*options, QObject::tr("&Scale"), [this](QMenu& scales) {
        for (const double range : {12, 24, 36, 48, 60, 72, 96}) {
            addMeterChoice(scales, metering, QObject::tr("%1 dB").arg(range),
                           &MeterChoice::meterRangeDecibels, range);
        }
    });
    addLiveMenu(*options, QObject::tr("Loudness &target"), [this](QMenu& targets) {
        addMeterChoice(targets, metering, QObject::tr("−20: the usual"), &MeterChoice::targetLoudness,
                       kUsualLoudnessTarget);
        addMeterChoice(targets, metering, QObject::tr("−18: Oculus"), &MeterChoice::targetLoudness,
                       kOculusLoudnessTarget);
    });
    menu.addSeparator();
    if (shell.view() != nullptr) {
        new RadarOverlay(*shell.view(), *this, [&shell] { return shell.panels().isShown("turner"); });
    }
}

} // namespace periphon
