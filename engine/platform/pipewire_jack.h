// PipeWire stands in for a JACK server through a libjack of its own. Debian and Ubuntu keep that library off
// the search path, and their pw-jack script starts a program with it.
#pragma once

#include <string>

namespace periphon {

/// Whether this user's PipeWire takes connections.
bool pipeWireAnswers();
/// Whether the loaded libjack is PipeWire's.
bool isPipeWiresJack();
/// True only if it is certain that no jackd runs. Otherwise libjack must be asked.
bool isJackdRuledOut();
/// For this thread. Closing a JACK client writes to the socket of a server that may have died.
void blockBrokenPipeSignal();

/// Replaces this process with the same program under pw-jack, if PipeWire answers and no jackd runs.
/// Otherwise, or if PERIPHON_NO_PW_JACK is set, it returns. Call it before any thread is started.
/// In either case it tells PipeWire that this program's JACK clients take any quantum.
void restartUnderPipeWire(char** argv);

/// For the user, once a JACK client could not be opened: the cause and its remedy.
std::string whyThereIsNoJack();

} // namespace periphon
