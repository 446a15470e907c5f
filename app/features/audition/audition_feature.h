#pragma once

#include "app/features/audition/comparing.h"
#include "app/features/audition/daw.h"
#include "app/shell/shell.h"

namespace periphon {

/// Renders to compare, and the link to a DAW.
struct AuditionFeature {
    static constexpr const char* kMatchLoudnessKey = "compare/match-loudness";

    Document& document;
    Loader& loader;
    Playhead& playhead;
    Settings& settings;
    Notices& notices;
    Player& player;
    Comparing comparing{document, loader, notices, player};
    Daw daw{loader, playhead, notices, player};

    void addTo(Shell& shell);
};

Panel* makeComparePanel(AuditionFeature& feature);
Panel* makeDawPanel(Daw& daw, Settings& settings);
void askForRenders(QWidget& window, AuditionFeature& feature);

} // namespace periphon
