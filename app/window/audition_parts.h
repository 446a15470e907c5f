// What the audition panel and its menu share.
#pragma once

class QFormLayout;
class QWidget;

namespace periphon {

class Panel;
class Session;
class Settings;

void askForRenders(QWidget& window, Session& session);
void addDawRows(Panel& panel, QFormLayout& form, Session& session, Settings& settings);

} // namespace periphon
