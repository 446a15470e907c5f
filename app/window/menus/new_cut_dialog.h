#pragma once

#include <QWidget>

namespace periphon {

struct Session;

/// Looks into the film in the background. Then it says what moving the work there will do, and asks by how
/// much to shift it.
void showNewCutDialog(QWidget& window, Session& session, const QString& film);

} // namespace periphon
