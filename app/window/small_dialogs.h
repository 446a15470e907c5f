// Each asks one thing while the film plays on, and frees itself.
#pragma once

class QWidget;

namespace periphon {

class Session;
class Settings;

void askForTimecode(QWidget& window, Session& session);
/// The window is hidden for as long as the show runs.
void askForShow(QWidget& window, Session& session, Settings& settings);

} // namespace periphon
