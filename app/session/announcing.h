#pragma once

namespace periphon {

class Session;
class Settings;

/// Tells the user what was found on opening, with the remedies, and lists the files as recent.
void announce(Session& session, Settings& settings, bool inPlace);

} // namespace periphon
