#pragma once

#include <QStringList>

namespace periphon {

/// Takes the program's name and its arguments. Returns 0 when done, 1 when the input or a device is at
/// fault, and 2 for wrong usage.
int runCommandLine(QStringList words);

} // namespace periphon
