#include "app/features/headset/headset_feature.h"

#include "app/widgets/controls.h"
#include "app/widgets/theme.h"

#include <QRegularExpression>

namespace periphon {

std::optional<std::string> headsetSoundDevice(const OutputStatus& output) {
    const auto isOfHeadset = [](const std::string& name) {
        static const QRegularExpression kMakes(
            R"(\b(WiVRn|ALVR|Index|HMD|VIVE|Rift|Quest|Pimax|Bigscreen|Reverb G2)\b)",
            QRegularExpression::CaseInsensitiveOption);
        return QString::fromStdString(name).contains(kMakes);
    };
    const auto found = std::ranges::find_if(output.devices, isOfHeadset, &DeviceInfo::name);
    return found != output.devices.end() && !isOfHeadset(output.device) ? std::optional(found->name)
                                                                        : std::nullopt;
}

void HeadsetFeature::addTo(Shell& shell) {
    QMenu& menu = shell.menu(Shell::Menu::View);
    menu.addSeparator();
    QAction* watch = addSwitch(menu, QObject::tr("Watch in a VR &headset"), {Qt::SHIFT | Qt::Key_V},
                               [this](bool on) { viewing.setWanted(on); });
    watch->setIcon(themeIcon("headset"));
    QAction* marks = addSwitch(menu, QObject::tr("Radar, pucks and pins in the hea&dset"), {},
                               [this](bool on) { viewing.setShowsMarks(on); });
    shell.addControl(toolButtonFor(watch));
    viewing.takeMarksFrom(shell.view());
    keepUpdated(*watch, viewing, &HeadsetViewing::changed, [=, this] {
        watch->setChecked(viewing.isWanted());
        marks->setChecked(viewing.showsMarks());
    });

    shell.addStatus(Shell::Status::Tracker, viewing, &HeadsetViewing::changed, [this]() -> Shell::StatusItem {
        const HeadsetStatus& status = viewing.status();
        if (status.state == HeadsetStatus::State::Tracking) {
            return {QObject::tr("in the headset"),
                    QObject::tr("%1; %2 frames a second").arg(status.name).arg(status.framesPerSecond)};
        }
        return {viewing.isWanted() ? QObject::tr("waiting for the headset") : QString(), status.problem};
    });
}

} // namespace periphon
