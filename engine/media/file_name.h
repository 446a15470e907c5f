#pragma once

#include <filesystem>
#include <string>

namespace periphon {

/// How messages name a file.
inline std::string quotedName(const std::filesystem::path& path) {
    return "\"" + (path.has_filename() ? path.filename() : path).string() + "\"";
}

} // namespace periphon
