#pragma once

#include <QString>

namespace periphon {

/// The frame that is showing at a time, counting from 0.
qint64 frameAt(double seconds, double frameRate);
/// HH:MM:SS:FF from the start of the film, non-drop.
QString timecodeText(double seconds, double frameRate);
/// M:SS, or H:MM:SS from an hour on.
QString clockText(double seconds);

} // namespace periphon
