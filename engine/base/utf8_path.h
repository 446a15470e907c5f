// A path as UTF-8 text, and back. `path.string()` and `path(std::string)` would use the ANSI code page on
// Windows.
#pragma once

#include <filesystem>
#include <string>

namespace periphon {

inline std::string utf8Of(const std::filesystem::path& path) {
    const std::u8string text = path.u8string();
    return {text.begin(), text.end()};
}

inline std::filesystem::path pathOfUtf8(std::string_view text) {
    return std::u8string(text.begin(), text.end());
}

} // namespace periphon
