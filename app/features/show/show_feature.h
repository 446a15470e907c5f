#pragma once

#include "app/features/show/show_setup.h"
#include "app/session/loader.h"
#include "app/shell/shell.h"

namespace periphon {

/// The panel and actions for setting up a show. The main window runs the show on `ShowSetup::startWanted`.
struct ShowFeature {
    Document& document;
    Loader& loader;
    Settings& settings;
    Notices& notices;
    ShowSetup setup{document, settings, notices};

    void addTo(Shell& shell);
};

Panel* makeShowPanel(Shell& shell, ShowFeature& feature);

} // namespace periphon
