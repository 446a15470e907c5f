#pragma once

#include "app/features/headset/viewing.h"
#include "app/shell/shell.h"
#include "engine/device/sound_output.h"

namespace periphon {

struct HeadsetFeature {
    void addTo(Shell& shell);

    Document& document;
    Loader& loader;
    Playhead& playhead;
    Gaze& gaze;
    Notices& notices;
    HeadsetViewing viewing{document, loader, playhead, gaze, notices};
};

/// Finds a sound device that is named like a VR headset, unless such a device is already in use.
std::optional<std::string> headsetSoundDevice(const OutputStatus& output);

} // namespace periphon
