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

    /// Tells the loader what its decks are for, and the decoder what has been loaded.
    void connectParts();
    /// With nothing open, it opens the demo, paused, so that there is a stream to play the noise in.
    void setTestNoise(bool on);

    void addTo(Shell& shell);
};

/// Mute and the volume, in the Sound menu and on the bar.
void addVolumeControls(Shell& shell, OutputControl& output);
/// The device and its buffer.
void addDeviceMenus(QMenu& menu, OutputControl& output);
/// Solo, dim and focus, in the Sound menu and in the Monitor panel.
void addEmphasisControls(Shell& shell, OutputControl& output);
void addEmphasisRows(Panel& panel, QFormLayout& form, OutputControl& output);

} // namespace periphon
