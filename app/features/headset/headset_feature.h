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

/// The sound device whose name is a VR headset's, unless one such is in use.
std::optional<std::string> headsetSoundDevice(const OutputStatus& output);

} // namespace periphon
