// For the ASCII words in tags, whatever the locale.
#pragma once

#include "engine/base/utf8_path.h"

#include <algorithm>
#include <filesystem>
#include <string>
#include <vector>

namespace periphon::tags {

inline std::string lowerCase(std::string text) {
    for (char& letter : text) {
        letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    }
    return text;
}

/// The extension with its dot, in lower case.
inline std::string extensionOf(const std::filesystem::path& path) {
    return lowerCase(utf8Of(path.extension()));
}

inline std::string trimmed(const std::string& text) {
    constexpr const char* kSpace = " \t\r\n";
    const std::size_t first = text.find_first_not_of(kSpace);
    return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(kSpace) + 1 - first);
}

/// Splits at any of `separators`, and drops empty pieces.
inline std::vector<std::string> split(const std::string& text, const char* separators) {
    std::vector<std::string> pieces;
    for (std::size_t start = text.find_first_not_of(separators); start != std::string::npos;) {
        const std::size_t end = text.find_first_of(separators, start);
        pieces.push_back(text.substr(start, end - start));
        start = text.find_first_not_of(separators, end);
    }
    return pieces;
}

} // namespace periphon::tags
