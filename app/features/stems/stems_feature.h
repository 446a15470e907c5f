#pragma once

#include "app/features/stems/soloing.h"
#include "app/features/stems/stem_editor.h"
#include "app/shell/shell.h"

namespace periphon {

/// Sounds that are placed on the picture, their automation, and the reverb.
struct StemsFeature {
    Document& document;
    Loader& loader;
    Playhead& playhead;
    Gaze& gaze;
    Notices& notices;
    Workers& workers;
    Player& player;
    Soloing soloing{document, player};
    StemEditor editor{document, loader, playhead, notices, workers};

    void addTo(Shell& shell);
};

Panel* makeStemPanel(const Shell& shell, StemsFeature& feature);
Panel* makeRoomPanel(StemsFeature& feature);

} // namespace periphon
