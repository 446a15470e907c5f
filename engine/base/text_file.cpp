#include "engine/base/text_file.h"

#include "engine/base/file_name.h"
#include "engine/base/text.h"

#include <QFile>
#include <QStringDecoder>

#include <charconv>
#include <cmath>
#include <sstream>
#include <utility>

namespace periphon {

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
    QStringDecoder decoder(QStringDecoder::encodingForData(bytes).value_or(QStringDecoder::Utf8),
                           QStringDecoder::Flag::Stateless);
    QString text = decoder(bytes);
    text_ = text.replace("\r\n", "\n").replace('\r', '\n').toStdString();
    if (std::ranges::any_of(text_, [](unsigned char letter) { return letter < '\t'; })) {
        throw InputError(quotedName(path) + " is not a text file, or is not saved as UTF-8.");
    }
    if (decoder.hasError()) {
        fail(std::ranges::count(text_.substr(0, text_.find("\uFFFD")), '\n'),
             "the text is not UTF-8. Save the file again as UTF-8, which Excel calls \"CSV UTF-8\"");
    }
    std::istringstream stream(text_);
    for (std::string line; std::getline(stream, line);) {
        lines_.push_back(line);
    }
}

void TextFile::fail(std::size_t line, const std::string& cause) const {
    throw InputError(quotedName(path_) + ", line " + std::to_string(line + 1) + ": " + cause + ".");
}

std::string withQuotedTextHidden(std::string row, std::string_view separators) {
    bool hasText = false; // in this cell; after text, a quote is an ordinary character
    for (std::size_t at = 0; at < row.size(); ++at) {
        std::size_t close = row[at] == '"' && !hasText ? row.find('"', at + 1) : std::string::npos;
        while (close != std::string::npos && row[close + 1] == '"') {
            close = row.find('"', close + 2);
        }
        if (close != std::string::npos) {
            std::fill_n(&row[at + 1], close - at - 1, 'x');
            at = close;
        }
        hasText =
            separators.find(row[at]) == std::string::npos && (hasText || (row[at] != ' ' && row[at] != '\t'));
    }
    return row;
}

std::vector<std::string> splitCsvRow(std::string_view row, std::string_view separator) {
    const std::string shape = withQuotedTextHidden(std::string(row), separator.substr(0, 1));
    std::vector<std::string> cells;
    for (std::size_t start = 0; start <= row.size();) {
        const std::size_t end = std::min(shape.find(separator, start), row.size());
        const std::string cell = tags::trimmed(std::string(row.substr(start, end - start)));
        const std::string hidden = tags::trimmed(shape.substr(start, end - start));
        const std::size_t close = hidden.starts_with('"') ? hidden.find('"', 1) : std::string::npos;
        cells.push_back(close == std::string::npos
                            ? cell
                            : tags::trimmed(replaced(cell.substr(1, close - 1), {"\"\"", "\"\""}, "\"") +
                                            cell.substr(close + 1)));
        start = end + separator.size();
    }
    return cells;
}

std::string replaced(const std::string& text, std::array<std::string_view, 2> marks, std::string_view plain) {
    if (std::ranges::none_of(marks,
                             [&](std::string_view mark) { return text.find(mark) != std::string::npos; })) {
        return text;
    }
    std::string result;
    for (std::string_view rest = text; !rest.empty();) {
        const auto* mark =
            std::ranges::find_if(marks, [&](std::string_view each) { return rest.starts_with(each); });
        result += mark != marks.end() ? plain : rest.substr(0, 1);
        rest.remove_prefix(mark != marks.end() ? mark->size() : 1);
    }
    return result;
}

std::string withPlainSpaces(const std::string& line) {
    return replaced(line, {"\u00A0", "\u202F"}, " ");
}

std::string shortened(const std::string& text, std::size_t mostBytes) {
    while (mostBytes > 0 && mostBytes < text.size() && (text[mostBytes] & 0xC0) == 0x80) {
        --mostBytes;
    }
    return text.substr(0, mostBytes);
}

std::optional<double> parseNumber(std::string word) {
    word = replaced(word, {"\u2212", "\u2013"}, "-");
    std::ranges::replace(word, ',', '.');
    const char* end = word.data() + word.size();
    double value = 0;
    const auto [stop, error] = std::from_chars(word.data() + (word.starts_with('+') ? 1 : 0), end, value);
    return error == std::errc() && stop == end && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

} // namespace periphon
