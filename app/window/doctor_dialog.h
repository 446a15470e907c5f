#pragma once

class QWidget;

namespace periphon {

class Session;

/// What `periphon doctor` reports, for the film and the sound device that are playing.
void showDoctorDialog(QWidget& window, Session& session);

} // namespace periphon
