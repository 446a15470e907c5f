#pragma once

#include "app/features/doctor/diagnosis.h"
#include "engine/device/sound_output.h"

#include <variant>

namespace periphon {

/// Set in the environment of the process that checks the graphics alone, and prints them as JSON. Qt ends a
/// program whose display does not answer, and a driver may crash it.
constexpr const char* kGraphicsCheckVariable = "PERIPHON_CHECK_GRAPHICS";

struct Examination {
    Diagnoses diagnoses;
    bool hasHungThread = false; ///< it hangs in a library, whose exit handlers may hang too
};

/// Runs all checks side by side, and gives up on those that take over two seconds or so. `sound` is the
/// device to try, or the state of the one that is playing. `film` may be empty.
Examination examine(const std::variant<DeviceChoice, OutputStatus>& sound, const QString& film,
                    bool hasDisplay);

} // namespace periphon
