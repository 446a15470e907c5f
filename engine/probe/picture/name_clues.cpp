#include "engine/probe/picture/name_clues.h"

#include "engine/base/text.h"

#include <map>

namespace periphon {
namespace {

bool isAsciiDigit(char letter) {
    return letter >= '0' && letter <= '9';
}

std::optional<Projection> projectionInWord(const std::string& word) {
    using enum Projection;
    static const std::map<std::string, Projection> words{{"360", Equirectangular},
                                                         {"vr360", Equirectangular},
                                                         {"360vr", Equirectangular},
                                                         {"mono360", Equirectangular},
                                                         {"360x180", Equirectangular},
                                                         {"360\xC2\xB0", Equirectangular},
                                                         {"equirect", Equirectangular},
                                                         {"equirectangular", Equirectangular},
                                                         {"180", Half},
                                                         {"vr180", Half},
                                                         {"180vr", Half},
                                                         {"180x180", Half},
                                                         {"180\xC2\xB0", Half},
                                                         {"eac", EquiAngular},
                                                         {"360eac", EquiAngular},
                                                         {"eac360", EquiAngular}};
    const auto found = words.find(word);
    return found != words.end() ? std::optional(found->second) : std::nullopt;
}

std::optional<Stereo> stereoInWord(const std::string& word) {
    using enum Stereo;
    static const std::map<std::string, Stereo> words{
        {"tb", TopBottom},   {"bt", TopBottom},        {"ou", TopBottom},         {"hou", TopBottom},
        {"htab", TopBottom}, {"3dv", TopBottom},       {"topbottom", TopBottom},  {"overunder", TopBottom},
        {"lr", LeftRight},   {"rl", LeftRight},        {"sbs", LeftRight},        {"hsbs", LeftRight},
        {"3dh", LeftRight},  {"leftright", LeftRight}, {"sidebyside", LeftRight}, {"mono", Mono},
        {"2d", Mono}};
    const auto found = words.find(word);
    return found != words.end() ? std::optional(found->second) : std::nullopt;
}

/// In lower case. "360tb" and "sbs180" are two words, and "top-bottom" is one.
std::vector<std::string> wordsOfName(const std::filesystem::path& file) {
    std::vector<std::string> words;
    for (const std::string& word : tags::split(tags::lowerCase(utf8Of(file.stem())), " _-.,+()[]")) {
        const std::size_t cut = !word.empty() && isAsciiDigit(word.front())
                                    ? 3
                                    : word.size() - std::min<std::size_t>(3, word.size());
        const std::string head = word.substr(0, cut);
        const std::string tail = word.substr(head.size());
        if ((projectionInWord(head) && stereoInWord(tail)) ||
            (stereoInWord(head) && projectionInWord(tail))) {
            words.insert(words.end(), {head, tail});
        } else if (!words.empty() && (words.back() + word == "sideby" ||
                                      (word.size() > 3 && stereoInWord(words.back() + word)))) {
            words.back() += word;
        } else {
            words.push_back(word);
        }
    }
    return words;
}

/// `text` with the letters of `other` from `start` on, each in the case of the letter that it replaces.
std::string withLetters(std::string text, std::size_t start, const std::string& other) {
    for (const char letter : other) {
        char& old = text.at(start++);
        old = old >= 'A' && old <= 'Z' ? static_cast<char>(letter - 'a' + 'A') : letter;
    }
    return text;
}

// Each lens has its own card, with a folder such as 100GFRNT or 100GBACK.
std::optional<LensFile> fusionFileNamed(const std::filesystem::path& file) {
    constexpr std::size_t kLetters = 8;
    const std::string stem = tags::lowerCase(utf8Of(file.stem()));
    for (const auto& [own, other] : {std::pair<std::string, std::string>{"gpfr", "gpbk"},
                                     {"gpbk", "gpfr"},
                                     {"gf", "gb"},
                                     {"gb", "gf"}}) {
        if (stem.size() < kLetters || !stem.starts_with(own) ||
            !std::ranges::all_of(stem.substr(own.size(), kLetters - own.size()), isAsciiDigit)) {
            continue;
        }
        const bool isFront = own.find('f') != std::string::npos;
        const std::filesystem::path name = pathOfUtf8(withLetters(utf8Of(file.filename()), 0, other));
        LensFile lens{isFront, 190_deg, 1530.0 / 1568, {file.parent_path() / name}};
        std::error_code error;
        const std::filesystem::path folder = absolute(file, error).lexically_normal().parent_path();
        if (const std::string card = utf8Of(folder.filename());
            tags::lowerCase(card).ends_with(isFront ? "gfrnt" : "gback")) {
            lens.placesOfOther.push_back(
                folder.parent_path() /
                pathOfUtf8(withLetters(card, card.size() - 4, isFront ? "back" : "frnt")) / name);
        }
        return lens;
    }
    return std::nullopt;
}

} // namespace

NameClues cluesInName(const std::filesystem::path& file, int height) {
    const std::vector<std::string> words = wordsOfName(file);
    NameClues clues;
    for (const std::string& word : words) {
        const std::optional<Projection> projection =
            word != std::to_string(height) ? projectionInWord(word) : std::nullopt;
        // "360" is also said of a cubemap, and of 360 by 180 degrees.
        const bool isMoreExact = !clues.projection || projection == Projection::EquiAngular ||
                                 (projection == Projection::Half && word != "180");
        clues.projection = projection && isMoreExact ? projection : clues.projection;
    }
    for (std::size_t index = 0; index < words.size(); ++index) {
        const std::string& word = words[index];
        // Two letters mean much else, so they count only at the end, or beside a projection.
        const bool isPlaced =
            word.size() > 2 || (index > 0 && index + 1 == words.size()) ||
            (index > 0 && (projectionInWord(words[index - 1]) || words[index - 1] == "3d")) ||
            (index + 1 < words.size() && projectionInWord(words[index + 1]));
        const std::optional<Stereo> stereo = isPlaced ? stereoInWord(word) : std::nullopt;
        if (stereo &&
            (stereo != Stereo::Mono || (clues.projection && !clues.stereo))) { // sound can be mono too
            clues.stereo = stereo;
            clues.rightEyeFirst = word == "bt" || word == "rl";
        }
    }
    if (std::ranges::count(words, "mono360") > 0) {
        clues.stereo = Stereo::Mono;
    }
    clues.isVague = clues.projection && !clues.stereo && !projectionInWord(words.back()) &&
                    std::ranges::all_of(words, [](const std::string& word) {
                        return !projectionInWord(word) || std::ranges::all_of(word, isAsciiDigit);
                    });
    return clues;
}

std::optional<LensFile> lensFileNamed(const std::filesystem::path& file) {
    const std::string ending = tags::extensionOf(file);
    if (ending != ".insv" && ending != ".insp") {
        return fusionFileNamed(file);
    }
    std::string name = utf8Of(file.filename());
    for (const bool isFront : {false, true}) {
        if (const std::size_t place = name.rfind(isFront ? "_10_" : "_00_"); place != std::string::npos) {
            name[place + 1] = isFront ? '0' : '1';
            return LensFile{isFront, 195_deg, 1, {file.parent_path() / pathOfUtf8(name)}};
        }
    }
    return std::nullopt;
}

} // namespace periphon
