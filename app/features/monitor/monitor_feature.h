#pragma once

#include "app/features/monitor/decoding.h"
#include "app/session/loader.h"
#include "app/shell/shell.h"

namespace periphon {

/// How the sound is listened to: the device, the volume, the decoder, solo and focus.
struct MonitorFeature {
    Player& player;
    SoundOutput& soundOutput;
    Workers& workers;
    Settings& settings;
    Notices& notices;
    Loader& loader;
    DeviceChoice firstDevice;
    OutputControl output{player, soundOutput, firstDevice, settings, notices};
    Decoding decoding{player, output, workers, settings, notices};

    /// Keeps the loader informed of the decoder and the device, and the decoder informed of each loaded deck.
    void connectParts();
    /// If nothing is open, this opens the demo paused, because the noise needs a stream to play in.
    void setTestNoise(bool on);

    void addTo(Shell& shell);
};

/// The parts of the Sound menu that the Monitor panel shows again.
struct DecoderMenus {
    QMenu* output;
    QMenu* hrtf;
    QMenu* headphoneEq;
    QMenu* order;
    QMenu* room;
    QAction* sharpen;
};

/// What to listen on, the HRTF, the order, and the panel that shows them.
void addDecoderActions(Shell& shell, MonitorFeature& feature);
Panel* makeMonitorPanel(MonitorFeature& feature, const DecoderMenus& menus);
/// Mute and the volume, in the Sound menu and on the bar.
void addVolumeControls(Shell& shell, OutputControl& output);
/// The device and its buffer.
void addDeviceMenus(QMenu& menu, OutputControl& output);
/// Solo, dim and focus, in the Sound menu and in the Monitor panel.
void addEmphasisControls(Shell& shell, OutputControl& output);
void addEmphasisRows(Panel& panel, QFormLayout& form, OutputControl& output);

} // namespace periphon
