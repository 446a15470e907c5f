#pragma once

#include "app/features/show/show_setup.h"
#include "app/session/loader.h"
#include "app/shell/shell.h"

namespace periphon {

/// Setting up a show. The window runs it, when `setup` asks.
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
