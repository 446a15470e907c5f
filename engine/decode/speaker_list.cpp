#include "engine/base/file_name.h"
#include "engine/base/text.h"
#include "engine/base/wording.h"
#include "engine/decode/rig_files.h"

#include <map>
#include <regex>
#include <utility>

namespace periphon {
namespace {

using Cells = std::vector<std::string>;

enum class Column { Name, Channel, Azimuth, Elevation, Distance, Other };

constexpr std::string_view kAnySeparator = ",;|\t ";

bool isNumber(const std::string& cell) {
    return parseNumber(cell).has_value();
}

/// Whether a cell is an angle or a mistyped one, as with the letter O for zero, or with stray punctuation.
bool looksLikeAngle(const std::string& cell) {
    static const std::regex angle("[^A-Za-z0-9]*[0-9Oo]{1,3}([.,][0-9Oo]+)?[^A-Za-z0-9]*");
    return cell.size() < 32 && std::regex_match(cell, angle);
}

/// A mistyped number must not be read as part of a name, which would shift the numbers after it.
bool isMistypedNumber(const std::string& cell) {
    return looksLikeAngle(cell) && !isNumber(cell) && std::ranges::any_of(cell, [](unsigned char letter) {
               return letter == 'O' || letter == 'o' || letter > '~';
           });
}

/// A spreadsheet's errors, such as #N/A, begin no comment.
std::size_t startOfComment(const std::string& line) {
    constexpr std::array kErrors{"#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"};
    const std::size_t mark = line.find('#');
    const bool isError = mark != std::string::npos && std::ranges::any_of(kErrors, [&](const char* error) {
                             return std::string_view(line).substr(mark).starts_with(error);
                         });
    return std::min({isError ? line.size() : mark, line.find("//"), line.size()});
}

std::string withoutDegreeSigns(const std::string& text) {
    return tags::trimmed(replaced(text, {"°", "º"}, ""));
}

/// Commas are decimal commas wherever another character separates the cells.
char separatorOf(const std::string& line) {
    for (const char separator : {';', '\t', '|'}) {
        if (line.find(separator) != std::string::npos) {
            return separator;
        }
    }
    const Cells words = tags::split(line, " ");
    const auto hasSeparatingComma = [](const std::string& word) {
        return word.find(',') != std::string::npos && !parseNumber(word);
    };
    const bool onlyCommas = std::ranges::count_if(words, isNumber) < 2 && line.find(',') != std::string::npos;
    return onlyCommas || std::ranges::any_of(words, hasSeparatingComma) ? ',' : ' ';
}

Cells cellsOf(const std::string& wholeLine) {
    const std::string plain = withPlainSpaces(wholeLine);
    const std::string line =
        tags::trimmed(plain.substr(0, startOfComment(withQuotedTextHidden(plain, kAnySeparator))));
    const std::string shape = withQuotedTextHidden(withoutDegreeSigns(line), kAnySeparator);
    const char separator = separatorOf(shape);
    // In "22,5, 0" only a comma that is followed by a space separates cells.
    const bool needsSpace = separator == ',' && shape.find(", ") != std::string::npos;
    Cells cells = splitCsvRow(line + ' ', needsSpace ? ", " : std::string(1, separator));
    for (std::string& cell : cells) { // a name keeps its degree signs
        const bool isName = std::ranges::any_of(tags::lowerCase(cell),
                                                [](char letter) { return letter >= 'a' && letter <= 'z'; });
        cell = isName ? cell : withoutDegreeSigns(cell);
    }
    std::erase_if(cells,
                  [](const std::string& cell) { return cell == "deg" || cell == "degrees" || cell == "m"; });
    std::erase_if(
        cells, [&](const std::string& cell) { return cell.empty() && separator != ';' && separator != ','; });
    while (!cells.empty() && cells.back().empty()) {
        cells.pop_back();
    }
    return cells;
}

Column columnNamed(const std::string& cell) {
    const std::string name = tags::lowerCase(cell);
    for (const auto& [start, column] : {std::pair{"az", Column::Azimuth},
                                        {"el", Column::Elevation},
                                        {"dist", Column::Distance},
                                        {"radius", Column::Distance},
                                        {"ch", Column::Channel},
                                        {"output", Column::Channel},
                                        {"name", Column::Name},
                                        {"label", Column::Name},
                                        {"speaker", Column::Name}}) {
        if (name.starts_with(start)) {
            return column;
        }
    }
    return Column::Other;
}

bool isSubwoofer(const Cells& cells) {
    return std::ranges::any_of(cells, [](const std::string& cell) {
        const std::string name = tags::lowerCase(cell.substr(0, cell.find_first_of(" -_0123456789")));
        return name == "lfe" || name == "sub" || name == "subwoofer";
    });
}

std::string lastWordOf(const std::string& cell) {
    const std::vector<std::string> words = tags::split(tags::lowerCase(cell), " ()[]_/");
    return words.empty() ? "" : words.back();
}

std::optional<double> metresIn(const std::string& unit) {
    static const std::map<std::string, double> metres{{"m", 1},        {"metres", 1}, {"meters", 1},
                                                      {"cm", 0.01},    {"mm", 0.001}, {"ft", 0.3048},
                                                      {"feet", 0.3048}};
    return metres.contains(unit) ? std::optional(metres.at(unit)) : std::nullopt;
}

/// Whether a cell belongs in a row of units, which may have empty cells and dashes.
bool isUnit(const std::string& cell) {
    const std::string word = lastWordOf(cell);
    constexpr std::array kOthers{"",        "-",  "deg", "degree", "degrees", "rad",
                                 "radians", "db", "ms",  "unit",   "units"};
    return tags::split(cell, " ()[]").size() <= 1 &&
           (metresIn(word) || std::ranges::count(kOthers, word) > 0);
}

/// A ruled line, such as the one under a table's header, or the sum under its rows.
bool isRuleOrTotal(const Cells& cells) {
    const auto first = std::ranges::find_if_not(cells, &std::string::empty);
    const std::vector<std::string> words =
        tags::split(tags::lowerCase(first != cells.end() ? *first : ""), " :=*");
    const bool isTotal = !words.empty() && (words[0] == "total" || words[0] == "totals" ||
                                            words[0] == "sum" || words[0] == "count");
    return isTotal || std::ranges::all_of(cells, [](const std::string& cell) {
               return cell.find_first_not_of("-=:+`~") == std::string::npos;
           });
}

class ListReader {
public:
    explicit ListReader(const TextFile& file) : file_(file) {}

    SpeakerRig read() {
        for (std::size_t line = 0; line < file_.lines().size(); ++line) {
            sort(line, cellsOf(file_.lines()[line]));
        }
        if (rows_.empty()) {
            throw InputError(quotedName(file_.path()) +
                             " lists no speaker. Give each a line with its azimuth and elevation in degrees, "
                             "such as \"30 0\".");
        }
        int number = 0;
        numbered_ = std::ranges::all_of(rows_, [&](const auto& row) {
            const auto first = std::ranges::find_if(row.second, isNumber);
            return first != row.second.end() && parseNumber(*first) == ++number &&
                   (numbersIn(row.second) > 2 || isSubwoofer(row.second));
        });
        refuseBrokenFirstRows();
        for (const auto& [line, cells] : rows_) {
            rig_.speakers.push_back(speakerOn(line, cells));
            rig_.alignsDistances = rig_.alignsDistances || rig_.speakers.back().metres > 0;
        }
        return rig_;
    }

private:
    static std::ptrdiff_t numbersIn(const Cells& cells) { return std::ranges::count_if(cells, isNumber); }

    /// Classifies a line as a speaker, the header, or a title.
    void sort(std::size_t line, const Cells& cells) {
        if (cells.empty() || isRuleOrTotal(cells)) {
            return;
        }
        if (rows_.empty() && std::ranges::all_of(cells, isUnit)) {
            std::ranges::for_each(cells, [&](const std::string& cell) { readUnit(line, cell); });
            return;
        }
        const std::ptrdiff_t numbers = numbersIn(cells);
        const auto has = [&](const char* word) {
            return std::ranges::any_of(
                cells, [&](const std::string& cell) { return tags::lowerCase(cell) == word; });
        };
        if (has("x") && has("y") && has("z")) {
            file_.fail(line, "give azimuth and elevation in degrees, not x, y and z");
        }
        if (numbers == 0 && std::ranges::any_of(cells, [](const std::string& cell) {
                return columnNamed(cell) == Column::Azimuth;
            })) {
            readHeader(line, cells);
        } else if (!rows_.empty() || !header_.empty() ||
                   (numbers >= 2 && (isNumber(cells.back()) || 2 * numbers >= std::ssize(cells))) ||
                   (cells.size() <= 2 && isSubwoofer(cells))) {
            rows_.emplace(line, cells);
        } else if (std::ranges::any_of(cells, looksLikeAngle) || (cells.size() == 1 && cells[0].size() < 3)) {
            numberedTitles_.emplace(line, cells);
        }
    }

    /// A line with a number above the first speaker may be a mistyped speaker, and skipping it would shift
    /// every channel. It counts as a title only above a header, or if it ends in words and stands apart.
    void refuseBrokenFirstRows() {
        for (const auto& [line, cells] : header_.empty() ? numberedTitles_ : std::map<std::size_t, Cells>()) {
            const auto closingWords =
                std::ranges::find_if(cells.rbegin(), cells.rend(), looksLikeAngle) - cells.rbegin();
            const bool isSetOff = cellsOf(file_.lines().at(line + 1)).empty();
            if (closingWords + (isSetOff ? 1 : 0) < 2 || cells.back().size() < 3) {
                file_.fail(line,
                           "a speaker needs an azimuth and an elevation, both as numbers. If this line is a "
                           "title, begin it with #");
            }
            rig_.warnings.push_back({"title-line", "Line " + std::to_string(line + 1) + " of " +
                                                       quotedName(file_.path()) +
                                                       " is taken as a title, not as a speaker."});
        }
    }

    void readUnit(std::size_t line, const std::string& cell) {
        const std::string unit = lastWordOf(cell);
        if (unit == "rad" || unit == "radians") {
            file_.fail(line, "give the angles in degrees, not radians");
        }
        metresPerUnit_ = metresIn(unit).value_or(metresPerUnit_);
    }

    void readHeader(std::size_t line, const Cells& cells) {
        std::vector<std::string> unknown;
        header_.clear();
        for (const std::string& cell : cells) {
            readUnit(line, cell);
            if (!cell.starts_with('(') && !cell.starts_with('[') &&
                header_.emplace_back(columnNamed(cell)) == Column::Other && !cell.empty()) {
                unknown.push_back(cell);
            }
        }
        if (!unknown.empty()) {
            rig_.warnings.push_back(
                {"unknown-column", "In " + quotedName(file_.path()) +
                                       ", these columns are passed over: " + listed(unknown) +
                                       ". Those known are name, channel, azimuth, elevation and distance."});
        }
    }

    std::map<Column, std::string> valuesOn(std::size_t line, const Cells& cells) const {
        std::map<Column, std::string> values;
        bool expectsRowNumber = numbered_ && header_.empty();
        std::vector expected{Column::Azimuth, Column::Elevation, Column::Distance};
        for (std::size_t at = 0; at < cells.size(); ++at) {
            if (cells[at].empty()) {
                continue;
            }
            if (!header_.empty() && at < header_.size()) {
                values[header_[at]] = cells[at];
            } else if (expected.size() == 3 && isMistypedNumber(cells[at]) &&
                       (at > 0 || cells[at].size() > 1)) {
                file_.fail(line, "\"" + cells[at] + "\" is not a usable azimuth");
            } else if (isNumber(cells[at]) ? std::exchange(expectsRowNumber, false) : expected.size() != 2) {
                values[Column::Name] = tags::trimmed(values[Column::Name] + " " + cells[at]);
            } else if (header_.empty() && !expected.empty()) {
                values[expected.front()] = cells[at];
                expected.erase(expected.begin());
            } else {
                file_.fail(line,
                           "there are too many numbers. With decimal commas, part the columns by semicolons");
            }
        }
        return values;
    }

    /// Whether a word stands where other rows have a number. Reading the word as a name would shift the
    /// numbers.
    bool lacksANumber(const Cells& cells) const {
        return !isSubwoofer(cells) && numbersIn(cells) >= 2 &&
               std::ranges::any_of(rows_, [&](const auto& other) {
                   return other.second.size() == cells.size() && numbersIn(other.second) > numbersIn(cells);
               });
    }

    Speaker speakerOn(std::size_t line, const Cells& cells) const {
        const int place = static_cast<int>(rig_.speakers.size());
        if (header_.empty() && isSubwoofer(cells) && numbersIn(cells) < 2) {
            return {.name = "LFE", .channel = place, .isSubwoofer = true};
        }
        std::map<Column, std::string> values = valuesOn(line, cells);
        if (header_.empty() && lacksANumber(cells)) {
            file_.fail(line, "a word stands where other lines have a number");
        }
        const auto number = [&](Column column, const std::string& what, double lowest, double highest) {
            const std::optional<double> value = parseNumber(values[column]);
            if (!value || *value < lowest || *value > highest) {
                file_.fail(line, values[column].empty()
                                     ? "the " + what + " is missing"
                                     : "\"" + values[column] + "\" is not a usable " + what);
            }
            return *value;
        };
        Speaker speaker{.name = values.contains(Column::Name) ? shortened(values[Column::Name], 40)
                                                              : std::to_string(place + 1),
                        .channel = place,
                        .isSubwoofer = isSubwoofer(cells)};
        if (!speaker.isSubwoofer) {
            const bool allLevel =
                !header_.empty() && std::ranges::find(header_, Column::Elevation) == header_.end();
            const Degrees azimuth(number(Column::Azimuth, "azimuth (-360 to 360)", -360, 360));
            speaker.direction = {
                azimuth, Degrees(allLevel ? 0 : number(Column::Elevation, "elevation (-90 to 90)", -90, 90))};
        }
        speaker.metres = values.contains(Column::Distance)
                             ? metresPerUnit_ * number(Column::Distance, "distance (0.1 to 100 metres)",
                                                       0.1 / metresPerUnit_, kFarthestMetres / metresPerUnit_)
                             : 0;
        speaker.channel = values.contains(Column::Channel)
                              ? static_cast<int>(number(Column::Channel, "channel (1 to 64)", 1, 64)) - 1
                              : place;
        return speaker;
    }

    const TextFile& file_;
    std::vector<Column> header_;
    std::map<std::size_t, Cells> rows_;
    std::map<std::size_t, Cells> numberedTitles_;
    double metresPerUnit_ = 1;
    bool numbered_ = false; // each row starts with its row number
    SpeakerRig rig_;
};

} // namespace

SpeakerRig readSpeakerList(const TextFile& file) {
    return ListReader(file).read();
}

} // namespace periphon
