#include "tracker/motion/sensor_log.h"

#include "engine/base/file_name.h"
#include "engine/base/text.h"
#include "engine/base/text_file.h"

#include <map>

namespace periphon {
namespace {

constexpr std::uintmax_t kLargestBytes = 128 << 20; // four hours at 100 Hz
constexpr std::array<std::string_view, 10> kNames{"t", "gx", "gy", "gz", "ax", "ay", "az", "mx", "my", "mz"};
constexpr std::size_t kNeeded = 7;

using Cells = std::vector<std::string>;

Cells cellsOf(const std::string& line, char separator) {
    return separator == ' ' ? tags::split(line, " \t") : splitCsvRow(line, {&separator, 1});
}

/// Prefers a separator that gives enough cells. The comma is tried last, since it may be a decimal comma.
char separatorOf(const std::string& line) {
    for (const std::size_t least : {kNeeded, std::size_t{3}}) {
        for (const char separator : {';', '\t', ','}) {
            if (cellsOf(line, separator).size() >= least) {
                return separator;
            }
        }
    }
    return ' ';
}

/// The factor from the unit that a cell names to seconds, rad/s or m/s2. The unit stands in brackets or after
/// an underscore behind a column's name, or alone in a row of units.
std::optional<double> scaleOfUnitIn(const std::string& cell) {
    constexpr double kDegree = std::numbers::pi / 180;
    constexpr double kGravity = 9.80665;
    static const std::map<std::string, double> scales{
        {"ms", 1e-3},       {"us", 1e-6},         {"\u00B5s", 1e-6},      {"ns", 1e-9},
        {"deg/s", kDegree}, {"deg/sec", kDegree}, {"degrees/s", kDegree}, {"\u00B0/s", kDegree},
        {"dps", kDegree},   {"g", kGravity},      {"mg", kGravity / 1000}};
    const std::vector<std::string> words = tags::split(tags::lowerCase(cell), " ()[]_");
    const auto found = words.empty() ? scales.end() : scales.find(words.back());
    return found != scales.end() ? std::optional(found->second) : std::nullopt;
}

/// The column of each of `kNames`, or npos where it is missing. Nothing if the row is not a heading.
std::optional<std::vector<std::size_t>> columnsNamedIn(Cells cells) {
    for (std::string& cell : cells) {
        const std::size_t unit =
            std::min(cell.find_first_of("(["), scaleOfUnitIn(cell) ? cell.rfind('_') : cell.size());
        cell = tags::lowerCase(tags::trimmed(cell.substr(0, unit)));
        cell = tags::trimmed(cell.starts_with('#') ? cell.substr(1) : cell);
        cell = cell == "time" ? "t" : cell;
    }
    std::vector<std::size_t> columns;
    columns.reserve(kNames.size());
    for (const std::string_view name : kNames) {
        const auto found = std::ranges::find(cells, name);
        columns.push_back(found == cells.end() ? std::string::npos : found - cells.begin());
    }
    return std::ranges::count(columns, std::string::npos) < std::ssize(kNames) - 2 ? std::optional(columns)
                                                                                   : std::nullopt;
}

/// Whether a row is data, and not a title or a row of units.
bool holdsReadings(const Cells& cells) {
    const auto numbers =
        std::ranges::count_if(cells, [](const auto& cell) { return parseNumber(cell).has_value(); });
    return numbers >= 3 && 2 * numbers >= std::min<std::ptrdiff_t>(std::ssize(cells), kNames.size());
}

/// A row of data that starts with a spreadsheet error, such as #N/A, is not a comment.
bool isComment(const Cells& cells) {
    return cells.at(0).starts_with('#') &&
           (parseNumber(tags::trimmed(cells[0].substr(1))) || cells[0] == "#" || !holdsReadings(cells));
}

class Table {
public:
    explicit Table(const TextFile& file) : file_(file) {}

    void read(std::size_t index, std::vector<LoggedSample>& samples) {
        const std::string line = tags::trimmed(withPlainSpaces(file_.lines()[index]));
        if (line.find_first_not_of(",;\t \"") == std::string::npos ||
            tags::lowerCase(line).starts_with("sep=") || line.starts_with("```")) {
            return;
        }
        separator_ = samples.empty() ? separatorOf(line) : separator_;
        const Cells cells = cellsOf(line, separator_);
        if (const auto named = columnsNamedIn(parseNumber(cells.at(0)) ? Cells() : cells)) {
            columns_ = *named;
            requireColumns(index);
            hasHeading_ = true;
            readUnits(cells);
        } else if (!isComment(cells) && (!samples.empty() || holdsReadings(cells))) {
            samples.push_back(sampleOf(index, cells));
            if (samples.size() > 1 && samples.back().raw.seconds < samples.rbegin()[1].raw.seconds) {
                file_.fail(index, "the time goes backwards");
            }
        } else if (samples.empty() && (hasHeading_ || cells.size() >= kNeeded)) {
            readUnits(
                cells); // a heading with other names, such as "Gyroscope X (deg/s)", has the usual order
        }
    }

private:
    void readUnits(const Cells& cells) {
        for (std::size_t name = 0; name < kNeeded; ++name) {
            if (columns_[name] < cells.size()) {
                scales_.at(name) = scaleOfUnitIn(cells[columns_[name]]).value_or(scales_.at(name));
            }
        }
    }

    void requireColumns(std::size_t index) const {
        const bool hasCompass = std::any_of(columns_.begin() + kNeeded, columns_.end(),
                                            [](std::size_t column) { return column != std::string::npos; });
        for (std::size_t name = 0; name < (hasCompass ? kNames.size() : kNeeded); ++name) {
            if (columns_[name] == std::string::npos) {
                file_.fail(index, "there is no column named " + std::string(kNames.at(name)));
            }
        }
    }

    LoggedSample sampleOf(std::size_t index, const Cells& cells) const {
        std::array<std::optional<double>, kNames.size()> values;
        for (std::size_t name = 0; name < kNames.size(); ++name) {
            const std::string cell = columns_[name] < cells.size() ? cells[columns_[name]] : "";
            values.at(name) = parseNumber(cell);
            // A compass is slower than the gyro, so its cells may be empty.
            const bool isGap = name >= kNeeded && (cell.empty() || tags::lowerCase(cell) == "nan");
            if (!isGap && !(values.at(name) && std::abs(*values.at(name)) < 1e15)) {
                file_.fail(index,
                           std::string(kNames.at(name)) +
                               (cell.empty() ? " is missing"
                                             : " is \"" + shortened(cell, 40) + "\", which is not a number"));
            }
            if (name < kNeeded) {
                values.at(name) = values.at(name).value() * scales_.at(name);
            }
        }
        if (const auto gaps = std::count(values.begin() + kNeeded, values.end(), std::nullopt);
            hasHeading_ && gaps % 3 != 0) {
            file_.fail(index, "some of mx, my and mz are missing, but not all");
        }
        const auto triple = [&](std::size_t first) {
            return values.at(first) && values.at(first + 1) && values.at(first + 2)
                       ? std::optional(
                             Vector3{*values.at(first), *values.at(first + 1), *values.at(first + 2)})
                       : std::nullopt;
        };
        std::string time = cells[columns_[0]];
        std::ranges::replace(time, ',', '.');
        return {time, {triple(1).value(), triple(4).value(), values[0]}, triple(kNeeded)};
    }

    const TextFile& file_;
    char separator_ = ',';
    bool hasHeading_ = false;
    std::array<double, kNeeded> scales_{1, 1, 1, 1, 1, 1, 1};
    std::vector<std::size_t> columns_{0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
};

} // namespace

std::vector<LoggedSample> readSensorLog(const std::filesystem::path& path) {
    const TextFile file(path, kLargestBytes);
    Table table(file);
    std::vector<LoggedSample> samples;
    for (std::size_t index = 0; index < file.lines().size(); ++index) {
        table.read(index, samples);
    }
    if (samples.empty()) {
        throw InputError(quotedName(path) + " has no rows of t, gx, gy, gz, ax, ay, az.");
    }
    return samples;
}

} // namespace periphon
