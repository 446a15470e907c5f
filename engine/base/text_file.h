// Text as people save it.
#pragma once

#include "engine/base/trouble.h"

#include <array>
#include <filesystem>
#include <optional>
#include <vector>

namespace periphon {

class TextFile {
public:
    static constexpr std::uintmax_t kLargestBytes = 4 << 20; ///< the default limit

    /// Reads UTF-8, or UTF-16 with a byte-order mark. Line ends become \n, and no other character changes.
    /// Throws InputError.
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

/// The row with the letter x in place of each byte of its quoted text, so that nothing in quotes passes for a
/// separator or a comment. A quote opens only where a cell may start: first in the row, or after one of
/// `separators`, with any spaces between. Doubled quotes are part of the text.
std::string withQuotedTextHidden(std::string row, std::string_view separators);
/// The cells of one row of CSV, trimmed. A cell in quotes may hold the separator, and doubled quotes.
std::vector<std::string> splitCsvRow(std::string_view row, std::string_view separator);
/// `text` with `plain` in place of each of the two marks.
std::string replaced(const std::string& text, std::array<std::string_view, 2> marks, std::string_view plain);
/// For a line that is to be split into words, since no-break spaces separate words too.
std::string withPlainSpaces(const std::string& line);
/// The start of a UTF-8 text, never cut inside a character.
std::string shortened(const std::string& text, std::size_t mostBytes);
/// A whole word as a finite number, with a decimal point or comma and any minus sign, whatever the locale.
std::optional<double> parseNumber(std::string word);

} // namespace periphon
