#include "engine/base/text_file.h"

#include "engine/base/file_name.h"

#include <QFile>
#include <QTextStream>

#include <charconv>
#include <cmath>
#include <sstream>
#include <utility>

namespace periphon {
namespace {

/// Text that was pasted from a chat or a wiki has its Markdown fence, and perhaps prose round that. Those
/// lines become blank, so that the others keep their numbers. Returns whether there was a fence.
bool keepOnlyFenced(std::vector<std::string>& lines) {
    const auto isFence = [](const std::string& line) {
        const std::size_t start = std::min(line.find_first_not_of(" \t"), line.size());
        return line.compare(start, 3, "```") == 0 ||
               (line.compare(start, 3, "~~~") == 0 && line[start + 3] != '~');
    };
    const auto fences = std::ranges::count_if(lines, isFence);
    bool isInside = fences < 2;
    for (std::string& line : lines) {
        const bool toggles = isFence(line);
        isInside = toggles && fences >= 2 ? !isInside : isInside;
        if (toggles || !isInside) {
            line.clear();
        }
    }
    return fences > 0;
}

std::string replaced(const std::string& text, std::array<std::string_view, 2> marks, char plain) {
    if (std::ranges::none_of(marks,
                             [&](std::string_view mark) { return text.find(mark) != std::string::npos; })) {
        return text;
    }
    std::string result;
    for (std::string_view rest = text; !rest.empty();) {
        const auto* mark =
            std::ranges::find_if(marks, [&](std::string_view each) { return rest.starts_with(each); });
        result += mark != marks.end() ? plain : rest.front();
        rest.remove_prefix(mark != marks.end() ? mark->size() : 1);
    }
    return result;
}

} // namespace

TextFile::TextFile(const std::filesystem::path& path, std::uintmax_t largestBytes) : path_(path) {
    const std::int64_t size = sizeOfReadableFile(path);
    if (std::cmp_greater(size, largestBytes)) {
        throw InputError(quotedName(path) + " is larger than " + std::to_string(largestBytes >> 20) +
                         " MiB, the most that is read of such a file.");
    }
    QFile file(path);
    if (!file.open(QFile::ReadOnly)) {
        throw InputError(quotedName(path) + " cannot be read: " + file.errorString().toStdString() + ".");
    }
    const QByteArray bytes = file.read(size);
    QString text = QTextStream(bytes).readAll();
    text_ = text.replace("\r\n", "\n").replace('\r', '\n').toStdString();
    if (std::ranges::any_of(text_, [](unsigned char letter) { return letter < '\t'; })) {
        throw InputError(quotedName(path) + " is not a text file, or is not saved as UTF-8.");
    }
    // The decoder puts this character for bytes that are not UTF-8, but a file may also hold it rightly.
    constexpr std::string_view kReplacement = "\uFFFD";
    if (const std::size_t at = text_.find(kReplacement);
        at != std::string::npos && !bytes.contains(kReplacement.data())) {
        fail(std::ranges::count(std::string_view(text_).substr(0, at), '\n'),
             "the text is not UTF-8. Save the file again as UTF-8, which Excel calls \"CSV UTF-8\"");
    }
    std::istringstream stream(text_);
    for (std::string line; std::getline(stream, line);) {
        lines_.push_back(line);
    }
    if (keepOnlyFenced(lines_)) {
        text_.clear();
        for (const std::string& line : lines_) {
            text_ += line + '\n';
        }
    }
}

void TextFile::fail(std::size_t line, const std::string& cause) const {
    throw InputError(quotedName(path_) + ", line " + std::to_string(line + 1) + ": " + cause + ".");
}

std::string withPlainSpaces(const std::string& line) {
    return replaced(line, {"\u00A0", "\u202F"}, ' ');
}

std::string shortened(const std::string& text, std::size_t mostBytes) {
    while (mostBytes > 0 && mostBytes < text.size() && (text[mostBytes] & 0xC0) == 0x80) {
        --mostBytes;
    }
    return text.substr(0, mostBytes);
}

std::optional<double> parseNumber(std::string word) {
    word = replaced(word, {"\u2212", "\u2013"}, '-');
    std::ranges::replace(word, ',', '.');
    const char* end = word.data() + word.size();
    double value = 0;
    const auto [stop, error] = std::from_chars(word.data() + (word.starts_with('+') ? 1 : 0), end, value);
    return error == std::errc() && stop == end && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

} // namespace periphon
