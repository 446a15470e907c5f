#include "engine/decode/headphone_eq.h"

#include "engine/base/file_name.h"
#include "engine/base/text.h"
#include "engine/base/text_file.h"
#include "engine/dsp/minimum_phase.h"

#include <cmath>
#include <map>
#include <numbers>
#include <regex>
#include <utility>

namespace periphon {
namespace {

using Words = std::vector<std::string>;
using enum Biquad::Shape;

constexpr std::size_t kMostBands = 128;
constexpr int kMostImpulseSamples = 1 << 17;
constexpr double kMostDecibels = 60;
constexpr int kMostIncludes = 100; // in all, however they nest
constexpr std::size_t kMostTextBytes = 2 * TextFile::kLargestBytes;

Words wordsOf(const std::string& line) {
    Words words = tags::split(tags::lowerCase(withPlainSpaces(line.substr(0, line.find('#')))), " \t:;\"");
    for (std::string& word : words) {
        word.erase(word.find_last_not_of(',') + 1);
    }
    return words;
}

bool isCommand(const Words& words) {
    const auto says = [&](const char* word) { return std::ranges::find(words, word) != words.end(); };
    return !words.empty() && (words[0] == "preamp" || words[0] == "graphiceq" || words[0] == "include" ||
                              (words[0].starts_with("filter") && (says("on") || says("off") || says("fc"))));
}

class EqLine {
public:
    EqLine(const TextFile& file, std::size_t index)
        : words(wordsOf(file.lines()[index])), file_(file), index_(index) {}

    [[noreturn]] void fail(const std::string& cause) const { file_.fail(index_, cause); }

    double number(std::size_t at, const std::string& what, double lowest, double highest) const {
        std::string word = at < words.size() ? words[at] : "";
        word.resize(word.ends_with("hz") || word.ends_with("db") ? word.size() - 2 : word.size());
        const std::optional<double> value = parseNumber(word);
        if (!value || *value < lowest || *value > highest) {
            fail(word.empty() ? "the " + what + " is missing" : "\"" + word + "\" is not a usable " + what);
        }
        return *value;
    }
    /// The index that follows `word`; past the end if the line lacks that word.
    std::size_t after(const std::string& word) const {
        return std::ranges::find(words, word) - words.begin() + 1;
    }
    bool has(const std::string& word) const { return after(word) <= words.size(); }

    const Words words;

private:
    const TextFile& file_;
    std::size_t index_;
};

HeadphoneEq::Band bandOf(const EqLine& line) {
    const std::map<std::string, Biquad::Shape> shapes{
        {"pk", Peak},      {"peq", Peak},   {"lsc", LowShelf}, {"ls", LowShelf}, {"hsc", HighShelf},
        {"hs", HighShelf}, {"lp", LowPass}, {"lpq", LowPass},  {"hp", HighPass}, {"hpq", HighPass}};
    const std::string type = line.after("on") < line.words.size() ? line.words[line.after("on")] : "";
    if (!shapes.contains(type)) {
        line.fail("a filter needs ON or OFF and then a type, PK, LSC or HSC");
    }
    const Biquad::Shape shape = shapes.at(type);
    const std::size_t frequency = line.after("fc");
    const double unit = line.after("khz") == frequency + 2 && line.has("khz") ? 1000 : 1;
    static const std::regex thousands(R"(\d{1,2}[.,]\d{3}(hz)?)");
    if (unit == 1 && frequency < line.words.size() && line.words[frequency].size() < 10 &&
        std::regex_match(line.words[frequency], thousands)) {
        line.fail("\"" + line.words[frequency] +
                  "\" could be thousands or a fraction; write the frequency without a separator");
    }
    const bool hasWidth = line.has("bw") && !line.has("q");
    if (hasWidth && !line.has("oct")) {
        line.fail("a bandwidth is given in octaves, as in \"BW Oct 1\"");
    }
    return {shape, unit * line.number(frequency, "frequency", 5 / unit, 48000 / unit),
            (shape == Peak && !hasWidth) || line.has("q") ? line.number(line.after("q"), "Q", 0.02, 100)
                                                          : std::sqrt(0.5),
            shape == LowPass || shape == HighPass
                ? 0
                : line.number(line.after("gain"), "gain", -kMostDecibels, kMostDecibels),
            hasWidth ? line.number(line.after("oct"), "bandwidth", 0.01, 10) : 0};
}

/// Decibels by the logarithm of the frequency.
using GraphicCurve = std::map<double, double>;

GraphicCurve curveOf(const EqLine& line) {
    GraphicCurve gains;
    for (std::size_t at = 1; at < std::max<std::size_t>(line.words.size(), 2); at += 2) {
        const double hertz = line.number(at, "frequency", 1, 96000);
        gains[std::log(hertz)] = line.number(at + 1, "gain", -kMostDecibels, kMostDecibels);
    }
    return gains;
}

double decibelsOn(const GraphicCurve& gains, double hertz) {
    const double place = std::clamp(std::log(hertz + 1e-9), gains.begin()->first, gains.rbegin()->first);
    const auto above = gains.lower_bound(place);
    const auto below = above == gains.begin() ? above : std::prev(above);
    return below == above ? above->second
                          : std::lerp(below->second, above->second,
                                      (place - below->first) / (above->first - below->first));
}

/// These files come from Windows, so an included name may differ in case and may use backslashes.
std::filesystem::path includedBy(const TextFile& file, std::size_t index) {
    const std::string& line = file.lines()[index];
    std::string name = line.substr(std::min(line.size(), tags::lowerCase(line).find("include") + 7));
    std::erase(name, '"');
    std::ranges::replace(name, '\\', '/');
    name = tags::trimmed(name.substr(std::min(name.size(), name.find_first_not_of(": \t"))));
    std::filesystem::path path = absolute(file.path()).parent_path();
    for (const std::filesystem::path& part : pathOfUtf8(name)) {
        std::error_code error;
        std::filesystem::path next = path / part;
        for (std::filesystem::directory_iterator entry(path, error); !error && entry != end(entry);
             entry.increment(error)) {
            if (tags::lowerCase(utf8Of(entry->path().filename())) == tags::lowerCase(utf8Of(part)) &&
                !exists(next, error)) {
                next = entry->path();
            }
        }
        path = next;
    }
    if (std::error_code error; !is_regular_file(path, error)) {
        file.fail(index, "the included file \"" + shortened(name, 200) + "\" does not exist");
    }
    return path;
}

class EqReader {
public:
    HeadphoneEq read(const TextFile& file) {
        readLines(file, {true, true});
        if (!hasCommand_) {
            throw InputError(
                quotedName(file.path()) +
                " holds no headphone EQ. Use AutoEQ's ParametricEQ.txt, or an impulse response.");
        }
        if (!curves_[0].empty() || !curves_[1].empty()) {
            designGraphic();
        }
        return eq_;
    }

private:
    using Ears = std::array<bool, 2>;

    /// An included file starts with the selected ears. Its own Channel lines apply only within that file.
    void readLines(const TextFile& file, Ears ears) {
        bool started = false;
        for (std::size_t index = 0; index < file.lines().size(); ++index) {
            const EqLine line(file, index);
            const std::string command = line.words.empty() ? "" : line.words[0];
            const bool hasColon = file.lines()[index].find(':') != std::string::npos;
            if (command == "channel") {
                ears = earsOf(line);
            } else if (command == "device" && hasColon) {
                takeDevice(line);
            } else if (command == "include" && (hasColon || started)) {
                readLines(include(file, index), ears);
                started = true;
            } else if (isCommand(line.words) && command != "include") {
                apply(line, ears);
                started = hasCommand_ = true;
            } else if (!command.empty() &&
                       (started || isMistyped(line) || (hasColon && changesTheSound(command)))) {
                // What comes before the first command is a title.
                line.fail("\"" + command + "\" is not Preamp, Filter, GraphicEQ, Channel or Include");
            }
        }
    }

    /// Whether a line has the form of a filter or a preamp, and so is no title.
    static bool isMistyped(const EqLine& line) {
        return line.has("fc") ||
               (line.words.size() == 3 && line.words[2] == "db" && parseNumber(line.words[1]));
    }

    static bool changesTheSound(const std::string& command) {
        constexpr std::array kCommands{"convolution",        "copy",     "delay", "if", "eval",
                                       "loudnesscorrection", "vstplugin"};
        return std::ranges::count(kCommands, command) > 0;
    }

    static Ears earsOf(const EqLine& line) {
        constexpr std::array kOthers{"c", "lfe", "sub", "rl", "rr", "sl", "sr", "rc"};
        for (const std::string& word : std::span(line.words).subspan(1)) {
            if (word != "l" && word != "r" && word != "all" && parseNumber(word).value_or(0) < 1 &&
                std::ranges::count(kOthers, word) == 0) {
                line.fail("\"" + word + "\" is not a channel; give L, R, a number from 1, or all");
            }
        }
        if (line.words.size() == 1) {
            line.fail("the channel is missing");
        }
        return {line.has("all") || line.has("l") || line.has("1"),
                line.has("all") || line.has("r") || line.has("2")};
    }

    void takeDevice(const EqLine& line) {
        if (!line.has("all") && std::exchange(hasDevice_, true) && hasCommand_) {
            line.fail("these are settings for several devices; keep those for your headphones in a file of "
                      "their own");
        }
    }

    TextFile include(const TextFile& file, std::size_t index) {
        if (++includes_ > kMostIncludes || bytes_ > kMostTextBytes) {
            file.fail(index, "more than " + std::to_string(kMostIncludes) +
                                 " files or 8 MiB are included; a file may be including itself");
        }
        TextFile included(includedBy(file, index));
        eq_.includedFiles.push_back(included.path());
        bytes_ += included.text().size();
        return included;
    }

    void apply(const EqLine& line, const Ears& ears) {
        if (line.words[0] == "preamp") {
            const double gain = line.number(1, "gain", -kMostDecibels, kMostDecibels);
            boost_ += gain;
            if (ears[0] || ears[1]) {
                (ears[0] && ears[1] ? eq_.preampDecibels : eq_.earDecibels.at(ears[0] ? 0 : 1)) += gain;
            }
        } else if (line.words[0] == "graphiceq") {
            const GraphicCurve curve = curveOf(line);
            boost_ +=
                std::max(0.0, std::ranges::max_element(curve, {}, &GraphicCurve::value_type::second)->second);
            for (int ear = 0; ear < 2; ++ear) {
                curves_.at(ear).insert(curves_.at(ear).end(), ears.at(ear) ? 1 : 0, curve);
            }
        } else if (!line.has("off") && !line.has("none")) {
            eq_.bands.emplace_back(bandOf(line)).ears = ears;
            boost_ += std::max(0.0, eq_.bands.back().gainDecibels);
        }
        const double loudest = std::max(boost_, eq_.preampDecibels + std::ranges::max(eq_.earDecibels));
        if (eq_.bands.size() + std::max(curves_[0].size(), curves_[1].size()) > kMostBands ||
            loudest > 5 * kMostDecibels) {
            line.fail("there are more than " + std::to_string(kMostBands) +
                      " filters, or over 300 dB of boost in all");
        }
    }

    void designGraphic() {
        constexpr int kRate = 48000;
        constexpr int kTaps = 8192;
        eq_.response = {AudioBuffer(curves_[0] == curves_[1] ? 1 : 2, kTaps), kRate};
        for (int ear = 0; ear < eq_.response.samples.channels(); ++ear) {
            const AudioBuffer filter = minimumPhaseFilter(kTaps, kRate, [&](double hertz) {
                double sum = 0;
                for (const GraphicCurve& curve : curves_.at(ear)) {
                    sum += decibelsOn(curve, hertz);
                }
                return std::max(sum, -5 * kMostDecibels);
            });
            copy(filter.view(), eq_.response.samples.view().channelRange(ear, 1));
        }
    }

    HeadphoneEq eq_;
    std::array<std::vector<GraphicCurve>, 2> curves_;
    bool hasDevice_ = false;
    double boost_ = 0;
    bool hasCommand_ = false;
    int includes_ = 0;
    std::size_t bytes_ = 0; // of all included files
};

} // namespace

HeadphoneEq readHeadphoneEq(const std::filesystem::path& path) {
    if (!isSoundFile(path)) {
        return EqReader().read(TextFile(path));
    }
    HeadphoneEq eq{.response = readImpulses(path, kMostImpulseSamples)};
    if (eq.response.samples.channels() > 2) {
        throw InputError(quotedName(path) + " has " + std::to_string(eq.response.samples.channels()) +
                         " channels, but a headphone EQ has one or two.");
    }
    return eq;
}

bool isHeadphoneEqText(const std::filesystem::path& path) {
    const TextFile file(path);
    return std::ranges::any_of(file.lines(),
                               [](const std::string& line) { return isCommand(wordsOf(line)); });
}

} // namespace periphon
