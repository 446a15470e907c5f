#pragma once

#include "engine/decode/ambinaural.h"

#include <optional>
#include <string>

namespace periphon {

enum class Head {
    Auto, ///< YouTube's at first order, where that is what the audience hears; KEMAR above
    Youtube,
    Kemar
};

/// The word for a head on the command line and in the settings.
std::string headKey(Head head);
std::optional<Head> headFromKey(const std::string& key);
/// Its name for people.
std::string headName(Head head);

/// The head that is really used for a field of this order; never Auto.
Head resolveHead(Head head, int order);

/// Filters for a field of this order, or of the highest that the head has. It can take some tenths of a
/// second the first time, and is safe on any thread but the audio thread. Throws InputError.
Ambinaural ambinauralFor(Head head, int order, int sampleRate);

} // namespace periphon
