// Why no window can be opened, in words that fit the system.
#pragma once

#include <QString>

namespace periphon {

/// Whether the environment names a display. That display may still not answer.
bool hasDisplay();

/// What to tell the user where `hasDisplay` is false.
QString noDisplayMessage();

/// Turns Qt's fatal message about its platform plug-ins into the cause and its remedy. Any other message is
/// returned as it is.
QString explainDisplayError(const QString& qtMessage);

} // namespace periphon
