#include "app/features/monitor/monitor_feature.h"
#include "app/widgets/controls.h"
#include "app/widgets/theme.h"

#include <QSlider>

namespace periphon {
namespace {

void fillDeviceMenu(QMenu& menu, OutputControl& output) {
    const std::string& chosen = output.choice().name;
    addChoice(menu, QObject::tr("The system's &default"), chosen.empty(), [&] { output.chooseDevice(""); });
    for (const DeviceInfo& device : output.status().devices) {
        const bool inUse =
            output.status().state == OutputStatus::State::Sounding && device.name == output.status().device;
        addChoice(menu, literalMenuText(QString("%1 (%2)").arg(device.name.c_str(), device.system.c_str())),
                  !chosen.empty() && inUse, [&output, name = device.name] { output.chooseDevice(name); });
    }
    menu.addSeparator();
    addAction(menu, QObject::tr("&Look for devices again"), {}, [&] { output.findDevices(); });
}

void fillBufferMenu(QMenu& menu, OutputControl& output) {
    const bool isAutomatic = output.choice().automaticFrom.has_value();
    const int now = output.status().framesToRemember > 0 ? output.status().bufferFrames : 0;
    addChoice(menu, now > 0 ? QObject::tr("&Automatic (now %1 frames)").arg(now) : QObject::tr("&Automatic"),
              isAutomatic, [&output] { output.chooseBuffer(std::nullopt); });
    menu.addSeparator();
    for (int frames = kSmallestBuffer; frames <= kLargestBuffer; frames *= 2) {
        const double milliseconds = 1000.0 * frames / output.status().sampleRate;
        addChoice(menu, QObject::tr("%1 frames (%2 ms)").arg(frames).arg(milliseconds, 0, 'f', 1),
                  !isAutomatic && output.choice().bufferFrames == frames,
                  [&output, frames] { output.chooseBuffer(frames); });
    }
}

QSlider* makeVolumeSlider(OutputControl& output) {
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setAccessibleName(QObject::tr("Volume"));
    slider->setRange(0, kLoudestVolumePercent);
    slider->setFixedWidth(90);
    slider->setFocusPolicy(Qt::TabFocus);
    keepUpdated(*slider, output, &OutputControl::changed, [slider, &output] {
        const QSignalBlocker blocker(slider);
        slider->setValue(output.volumePercent());
        slider->setToolTip(output.volumePercent() == 0 ? QObject::tr("Volume: off")
                                                       : QObject::tr("Volume: %1 % (%2 dB)")
                                                             .arg(output.volumePercent())
                                                             .arg(output.volumeDecibels(), 0, 'f', 1));
    });
    QObject::connect(slider, &QSlider::valueChanged, &output, &OutputControl::setVolumePercent);
    return slider;
}

} // namespace

void addVolumeControls(Shell& shell, OutputControl& output) {
    QMenu& menu = shell.menu(Shell::Menu::Sound);
    QAction* mute = addSwitch(menu, QObject::tr("&Mute"), {Qt::Key_M}, [&](bool on) { output.setMuted(on); });
    addAction(menu, QObject::tr("&Louder"), {Qt::SHIFT | Qt::Key_Up},
              [&] { output.setVolumePercent(output.volumePercent() + OutputControl::kStepPercent); });
    addAction(menu, QObject::tr("Q&uieter"), {Qt::SHIFT | Qt::Key_Down},
              [&] { output.setVolumePercent(output.volumePercent() - OutputControl::kStepPercent); });
    keepUpdated(*mute, output, &OutputControl::changed, [&output, mute] {
        if (mute->icon().isNull() || mute->data() != output.isMuted()) {
            mute->setData(output.isMuted());
            mute->setIcon(themeIcon(output.isMuted() ? "muted" : "volume"));
        }
        mute->setChecked(output.isMuted());
    });
    shell.addControl(toolButtonFor(mute));
    shell.addControl(makeVolumeSlider(output));
}

void addDeviceMenus(QMenu& menu, OutputControl& output) {
    addLiveMenu(menu, QObject::tr("&Device"), [&](QMenu& devices) { fillDeviceMenu(devices, output); });
    addLiveMenu(menu, QObject::tr("&Buffer size"), [&](QMenu& buffers) { fillBufferMenu(buffers, output); });
}

} // namespace periphon
