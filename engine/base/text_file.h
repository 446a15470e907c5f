// Text as people save it.
#pragma once

#include "engine/base/trouble.h"

#include <filesystem>
#include <optional>
#include <vector>

namespace periphon {

class TextFile {
public:
    static constexpr std::uintmax_t kLargestBytes = 4 << 20; ///< unless told otherwise

    /// Reads UTF-8, or UTF-16 with a byte-order mark, with any line ends, and changes no other character. Of
    /// text with a Markdown fence, only what is inside counts. Throws InputError.
    explicit TextFile(const std::filesystem::path& path, std::uintmax_t largestBytes = kLargestBytes);

    const std::filesystem::path& path() const { return path_; }
    /// UTF-8, with \n.
    const std::string& text() const { return text_; }
    const std::vector<std::string>& lines() const { return lines_; }
    /// Throws InputError. `line` counts from 0.
    [[noreturn]] void fail(std::size_t line, const std::string& cause) const;

private:
    std::filesystem::path path_;
    std::string text_;
    std::vector<std::string> lines_;
};

/// For a line that is to be split into words: no-break spaces part words as plain ones do.
std::string withPlainSpaces(const std::string& line);
/// The start of a UTF-8 text, never cut inside a character.
std::string shortened(const std::string& text, std::size_t mostBytes);
/// A whole word as a finite number, with a decimal point or comma and any minus sign, whatever the locale.
std::optional<double> parseNumber(std::string word);

} // namespace periphon
