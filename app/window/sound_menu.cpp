#include "app/session/session.h"
#include "app/window/actions.h"
#include "app/window/format_menus.h"
#include "app/window/listening_menus.h"
#include "app/window/menus.h"
#include "app/window/offset_dialog.h"
#include "app/window/theme.h"

namespace periphon {
namespace {

void fillDeviceMenu(QMenu& menu, Listening& listening) {
    const std::string& chosen = listening.choice().name;
    addChoice(menu, QObject::tr("The system's &default"), chosen.empty(),
              [&] { listening.chooseDevice(""); });
    for (const DeviceInfo& device : listening.status().devices) {
        const bool inUse = listening.status().state == OutputStatus::State::Sounding &&
                           device.name == listening.status().device;
        addChoice(menu, literalMenuText(QString("%1 (%2)").arg(device.name.c_str(), device.system.c_str())),
                  !chosen.empty() && inUse,
                  [&listening, name = device.name] { listening.chooseDevice(name); });
    }
    menu.addSeparator();
    addAction(menu, QObject::tr("&Look for devices again"), {}, [&] { listening.findDevices(); });
}

void fillBufferMenu(QMenu& menu, Listening& listening) {
    const bool isAutomatic = listening.choice().automaticFrom.has_value();
    const int now = listening.status().framesToRemember > 0 ? listening.status().bufferFrames : 0;
    addChoice(menu, now > 0 ? QObject::tr("&Automatic (now %1 frames)").arg(now) : QObject::tr("&Automatic"),
              isAutomatic, [&listening] { listening.chooseBuffer(std::nullopt); });
    menu.addSeparator();
    for (int frames = kSmallestBuffer; frames <= kLargestBuffer; frames *= 2) {
        const double milliseconds = 1000.0 * frames / listening.status().sampleRate;
        addChoice(menu, QObject::tr("%1 frames (%2 ms)").arg(frames).arg(milliseconds, 0, 'f', 1),
                  !isAutomatic && listening.choice().bufferFrames == frames,
                  [&listening, frames] { listening.chooseBuffer(frames); });
    }
}

void addOffsetActions(QMenu& menu, QWidget& window, Session& session) {
    const auto nudge = [&session](int frames) {
        const Offset now = session.offset();
        session.setOffset(now.inFrames || now.amount == 0
                              ? Offset{now.amount + frames, true}
                              : Offset{now.amount + 1000 * frames / session.programme()->frameRate()});
    };
    const std::array actions{
        addAction(menu, QObject::tr("A frame &earlier"), {Qt::Key_BracketLeft}, [nudge] { nudge(-1); }),
        addAction(menu, QObject::tr("A frame la&ter"), {Qt::Key_BracketRight}, [nudge] { nudge(1); }),
        addAction(menu, QObject::tr("&Offset from the picture…"), {Qt::CTRL | Qt::Key_T},
                  [&] { showOffsetDialog(window, session); })};
    const auto showState = [&session, actions] {
        const std::optional<Programme>& programme = session.programme();
        for (QAction* action : actions) {
            action->setEnabled(programme && programme->info().sound && programme->info().picture);
        }
    };
    QObject::connect(&session, &Session::opened, &menu, showState);
    showState();
}

} // namespace

SoundActions fillSoundMenu(QMenu& menu, QWidget& window, Session& session) {
    Listening& listening = session.listening();
    QAction* mute =
        addSwitch(menu, QObject::tr("&Mute"), {Qt::Key_M}, [&](bool on) { listening.setMuted(on); });
    addAction(menu, QObject::tr("&Louder"), {Qt::SHIFT | Qt::Key_Up},
              [&] { listening.setVolumePercent(listening.volumePercent() + Listening::kStepPercent); });
    addAction(menu, QObject::tr("Q&uieter"), {Qt::SHIFT | Qt::Key_Down},
              [&] { listening.setVolumePercent(listening.volumePercent() - Listening::kStepPercent); });
    menu.addSeparator();
    addLiveMenu(menu, QObject::tr("&Format and track"),
                [&](QMenu& formats) { fillSoundFormatMenu(formats, session); });
    addOffsetActions(menu, window, session);
    menu.addSeparator();
    addListeningActions(menu, window, session);
    menu.addSeparator();
    addLiveMenu(menu, QObject::tr("&Device"), [&](QMenu& devices) { fillDeviceMenu(devices, listening); });
    addLiveMenu(menu, QObject::tr("&Buffer size"),
                [&](QMenu& buffers) { fillBufferMenu(buffers, listening); });

    const auto showState = [&listening, mute] {
        if (mute->icon().isNull() || mute->data() != listening.isMuted()) {
            mute->setData(listening.isMuted());
            mute->setIcon(themeIcon(listening.isMuted() ? "muted" : "volume"));
        }
        mute->setChecked(listening.isMuted());
    };
    QObject::connect(&listening, &Listening::changed, mute, showState);
    showState();
    return {mute};
}

} // namespace periphon
