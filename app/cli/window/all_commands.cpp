#include "app/cli/command.h"

namespace periphon {

std::vector<Command> allCommands() {
    std::vector<Command> commands = windowlessCommands();
    commands.insert(commands.begin(), playCommand());
    commands.push_back(doctorCommand());
    return commands;
}

} // namespace periphon
