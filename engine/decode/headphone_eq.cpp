#include "engine/decode/headphone_eq.h"

#include "engine/dsp/minimum_phase.h"
#include "engine/media/file_name.h"
#include "engine/media/tags/text.h"
#include "engine/media/text_file.h"

#include <cmath>
#include <map>
#include <regex>

namespace periphon {
namespace {

using Words = std::vector<std::string>;
using enum Biquad::Shape;

constexpr std::size_t kMostBands = 128;
constexpr int kMostImpulseSamples = 1 << 17;
constexpr double kMostDecibels = 60;

Words wordsOf(const std::string& line) {
    Words words = tags::split(tags::lowerCase(line.substr(0, line.find('#'))), " \t:;\"");
    for (std::string& word : words) {
        word.erase(word.find_last_not_of(',') + 1);
    }
    return words;
}

bool isCommand(const Words& words) {
    const auto says = [&](const char* word) { return std::ranges::find(words, word) != words.end(); };
    return !words.empty() && (words[0] == "preamp" || words[0] == "graphiceq" ||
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
    /// Past the end if it is not there.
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
    return {shape, unit * line.number(frequency, "frequency", 5 / unit, 48000 / unit),
            shape == Peak || line.has("q") ? line.number(line.after("q"), "Q", 0.02, 100) : std::sqrt(0.5),
            shape == LowPass || shape == HighPass
                ? 0
                : line.number(line.after("gain"), "gain", -kMostDecibels, kMostDecibels)};
}

Impulses graphicResponse(const EqLine& line) {
    constexpr int kRate = 48000;
    constexpr int kTaps = 8192;
    std::map<double, double> gains; // by the frequency's logarithm
    for (std::size_t at = 1; at < std::max<std::size_t>(line.words.size(), 2); at += 2) {
        const double hertz = line.number(at, "frequency", 1, 96000);
        gains[std::log(hertz)] = line.number(at + 1, "gain", -kMostDecibels, kMostDecibels);
    }
    const auto decibelsAt = [&](double hertz) {
        const double place = std::clamp(std::log(hertz + 1e-9), gains.begin()->first, gains.rbegin()->first);
        const auto above = gains.lower_bound(place);
        const auto below = above == gains.begin() ? above : std::prev(above);
        return below == above ? above->second
                              : std::lerp(below->second, above->second,
                                          (place - below->first) / (above->first - below->first));
    };
    return {minimumPhaseFilter(kTaps, kRate, decibelsAt), kRate};
}

HeadphoneEq readEqText(const TextFile& file) {
    HeadphoneEq eq;
    bool started = false;
    for (std::size_t index = 0; index < file.lines().size(); ++index) {
        const EqLine line(file, index);
        if (!isCommand(line.words)) {
            // What comes before the first command is a title, but this one would change what follows.
            if (!line.words.empty() && (started || line.words[0] == "channel")) {
                line.fail("\"" + line.words[0] + "\" is not Preamp, Filter or GraphicEQ");
            }
            continue;
        }
        started = true;
        if (line.words[0] == "preamp") {
            eq.preampDecibels += line.number(1, "gain", -kMostDecibels, kMostDecibels);
        } else if (line.words[0] == "graphiceq") {
            eq.response = graphicResponse(line);
        } else if (!line.has("off") && !line.has("none")) {
            eq.bands.push_back(bandOf(line));
        }
        double boost = eq.preampDecibels;
        for (const HeadphoneEq::Band& band : eq.bands) {
            boost += std::max(0.0, band.gainDecibels);
        }
        if (eq.bands.size() > kMostBands || boost > 5 * kMostDecibels) {
            line.fail("there are more than " + std::to_string(kMostBands) +
                      " filters, or over 300 dB of boost in all");
        }
    }
    if (!started) {
        throw InputError(quotedName(file.path()) +
                         " holds no headphone EQ. Use AutoEQ's ParametricEQ.txt, or an impulse response.");
    }
    return eq;
}

} // namespace

HeadphoneEq readHeadphoneEq(const std::filesystem::path& path) {
    if (!isSoundFile(path)) {
        return readEqText(TextFile(path));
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
