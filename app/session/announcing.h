#pragma once

namespace periphon {

class Session;
class Settings;
struct Resumption;

/// Tells the user what was found on opening, with the remedies, and lists the files as recent.
void announce(Session& session, Settings& settings, bool inPlace);

/// Tells what a film has brought back with it, and what more there is. A show is told only of trouble.
void announceEarlierWork(Session& session, const Resumption& resumption, bool isForShow);

} // namespace periphon
