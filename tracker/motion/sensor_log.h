#pragma once

#include "tracker/motion/reading.h"

#include <filesystem>
#include <vector>

namespace periphon {

struct LoggedSample {
    std::string time; ///< as it was written, but with a decimal point
    RawSample raw;
    std::optional<Vector3> field;
};

/// A table with the columns t, gx, gy, gz, ax, ay, az and perhaps mx, my, mz: named in a heading, or else in
/// that order. Units that the heading states are converted. Throws InputError.
std::vector<LoggedSample> readSensorLog(const std::filesystem::path& path);

} // namespace periphon
