#pragma once

#include "app/cli/arguments.h"
#include <vector>

namespace periphon {

struct Command {
    QString name; ///< empty for the player
    QString usage;
    QString summary;
    Options options;
    int maxFiles = 1;
    /// Returns the exit status, or throws UsageError or InputError.
    int (*run)(const Arguments&) = nullptr;
};

/// Those that need neither widgets nor OpenGL nor libmpv.
std::vector<Command> windowlessCommands();
/// The player first.
std::vector<Command> allCommands();

Command playCommand();
Command infoCommand();
Command renderCommand();
Command convertCommand();
Command filtersCommand();
Command locateCommand();
Command loudnessCommand();
Command masterCommand();
Command exportCommand();
Command deliverCommand();
Command checkCommand();
Command panCommand();
Command notesCommand();
Command flatCommand();
Command trackCommand();
Command fuseCommand();
Command devicesCommand();
Command doctorCommand();

} // namespace periphon
