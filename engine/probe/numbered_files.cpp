#include "engine/probe/numbered_files.h"

#include "engine/base/file_name.h"
#include "engine/base/text.h"
#include "engine/probe/neighbours.h"
#include "engine/probe/recorded_take.h"

#include <regex>
#include <utility>

namespace periphon {
namespace {

constexpr std::size_t kMostFiles = kMaxSoundChannels;

/// How the files of a set tell their channels.
enum class Naming { Range, Number, Letter, Capsule, Speaker };

/// A file's name, split around the part that identifies its channels.
struct PartName {
    std::string before;
    int first = 0; ///< its number, or its place among the names of its kind
    int count = 1;
    std::string after;
    std::string label;
};

std::optional<int> placeOfLabel(const std::string& word, Naming naming) {
    constexpr std::string_view kFuma = "wxyzrstuvklmnopq";
    constexpr std::array<std::string_view, 8> kCapsules{"flu", "frd", "bld", "bru",
                                                        "lfu", "rfd", "lbd", "rbu"};
    if (naming == Naming::Letter) {
        return word.size() == 1 && kFuma.find(word) != std::string::npos
                   ? std::optional<int>(kFuma.find(word))
                   : std::nullopt;
    }
    if (naming == Naming::Capsule) {
        const auto* found = std::ranges::find(kCapsules, word);
        return found != kCapsules.end() ? std::optional<int>((found - kCapsules.begin()) % 4) : std::nullopt;
    }
    const std::optional<SpeakerLabel> speaker = speakerLabelOf(word);
    return speaker ? std::optional(static_cast<int>(*speaker)) : std::nullopt;
}

/// `skipsTrackNumber` expects and ignores a number before the label, as in "mix_02_X.wav".
std::optional<PartName> parse(const std::filesystem::path& path, Naming naming, bool skipsTrackNumber) {
    static const std::regex number(R"((.*\D|)(\d{1,3})(\D*))");
    static const std::regex range(R"((.*\D|)(\d{1,2}) ?(?:-|_|to) ?[A-Za-z]{0,8}(\d{1,2})(\D*))");
    static const std::regex label(R"((.*[ ._(-]|)([A-Za-z]{1,6}[12]?)(\)?))");
    static const std::regex countedLabel(R"((.*\D|)\d{1,2}[ ._(-]+([A-Za-z]{1,6}[12]?)(\)?))");
    const std::string stem = utf8Of(path.stem());
    std::smatch parts;
    if (!std::regex_match(stem, parts,
                          naming == Naming::Range    ? range
                          : naming == Naming::Number ? number
                          : skipsTrackNumber         ? countedLabel
                                                     : label)) {
        return std::nullopt;
    }
    PartName name{parts[1], 0, 1, parts[parts.size() - 1].str() + utf8Of(path.extension())};
    if (naming == Naming::Range || naming == Naming::Number) {
        name.first = std::stoi(parts[2]);
        name.count = naming == Naming::Range ? std::stoi(parts[3]) - name.first + 1 : 1;
        return name;
    }
    name.label = parts[2];
    const std::optional<int> place = placeOfLabel(tags::lowerCase(name.label), naming);
    name.first = place.value_or(0);
    return place ? std::optional(name) : std::nullopt;
}

/// The files in one folder whose names follow one `Naming`.
class SplitSet {
public:
    SplitSet(const TrackInfo& own, Naming naming, bool skipsTrackNumber) : naming_(naming) {
        const std::optional<PartName> name = parse(own.path, naming, skipsTrackNumber);
        // Files of several channels are joined only if their names say which: "mix 1" and "mix 2" are
        // versions.
        if (name && name->count == own.channels()) {
            gather(own, siblingsOf(own.path, *name, skipsTrackNumber));
        }
    }

    bool isWhole() const {
        const int channels = TrackSet{joined_.tracks}.mainChannels();
        if (hasOddPart_ || std::ranges::adjacent_find(places_) != places_.end()) {
            return false;
        }
        switch (naming_) {
        case Naming::Letter:
            return channels > 0 && letters_ == fumaLetters(channels);
        case Naming::Capsule:
            return channels == 4;
        case Naming::Speaker:
            return channels > 2 && isWholeBed();
        default:
            return !hasGap_ && channels >= 4 && usualInterpretationOf(channels);
        }
    }
    bool seemsIncomplete() const {
        const bool lacksW = naming_ == Naming::Letter && letters_.find_first_of("WXYZ") == std::string::npos;
        return joined_.tracks.size() > 1 && TrackSet{joined_.tracks}.mainChannels() >= 3 && !lacksW;
    }
    Inventory joined() const {
        Inventory whole = joined_;
        if (lacksCentre() && !isCalled("4.1") && !isCalled("quad")) {
            whole.warnings.push_back({"no-centre",
                                      "These five files are played as 4.1. If the mix is 5.1, the "
                                      "file of its centre is missing."});
        }
        return whole;
    }

private:
    bool lacksCentre() const {
        const auto has = [this](SpeakerLabel label) {
            return std::ranges::count(places_, static_cast<int>(label)) > 0;
        };
        return naming_ == Naming::Speaker && places_.size() >= 5 && has(SpeakerLabel::Lfe) &&
               !has(SpeakerLabel::Centre);
    }
    bool isCalled(const char* word) const {
        return tags::lowerCase(utf8Of(joined_.tracks.front().path.stem())).find(word) != std::string::npos;
    }

    using Siblings = std::multimap<int, std::pair<std::filesystem::path, PartName>>;

    /// Each speaker has its mirror image, and no 5.1 or wider lacks its centre.
    bool isWholeBed() const {
        SpeakerLabels labels;
        std::ranges::transform(places_, std::back_inserter(labels),
                               [](int place) { return static_cast<SpeakerLabel>(place); });
        const auto has = [&](SpeakerLabel label) { return std::ranges::count(labels, label) > 0; };
        double leaning = 0;
        for (const std::optional<Direction>& place : layoutOf(labels)) {
            leaning += place ? place->unitVector().y : 0;
        }
        return has(SpeakerLabel::Left) && has(SpeakerLabel::Right) && std::abs(leaning) < 0.01 &&
               (!lacksCentre() || (labels.size() == 5 && !isCalled("5.1")));
    }

    Siblings siblingsOf(const std::filesystem::path& path, const PartName& name,
                        bool skipsTrackNumber) const {
        Siblings siblings;
        for (const std::filesystem::path& neighbour : neighboursOf(path)) {
            const std::string text = utf8Of(neighbour.filename());
            const auto other = text.starts_with(name.before) && text.ends_with(name.after)
                                   ? parse(neighbour, naming_, skipsTrackNumber)
                                   : std::nullopt;
            if (other && other->before == name.before && other->after == name.after) {
                siblings.emplace(other->first, std::pair(neighbour, *other));
            }
        }
        // Beside first order, L and R are a stereo pair, and not two channels of higher orders.
        if (naming_ == Naming::Letter && siblings.size() == 6 && siblings.contains(4) &&
            siblings.contains(10)) {
            siblings.erase(4);
            siblings.erase(10);
        }
        return siblings.size() > 1 && siblings.size() <= kMostFiles && siblings.contains(name.first)
                   ? siblings
                   : Siblings();
    }

    void gather(const TrackInfo& own, const Siblings& siblings) {
        int next = siblings.empty() ? 0 : std::min(siblings.begin()->first, 1);
        for (const auto& [place, sibling] : siblings) {
            const auto& [path, name] = sibling;
            std::optional<Inventory> part = matchingPart(own, path);
            if (part && part->tracks.front().channels() != name.count) {
                part.reset();
            }
            hasOddPart_ = hasOddPart_ || !part;
            hasGap_ = hasGap_ || place != std::exchange(next, place + name.count);
            if (!part) {
                continue;
            }
            TrackInfo& track = joined_.tracks.emplace_back(part->tracks.front());
            track.interpretation.reset(); // the tag describes only this file
            track.hasWeakLabels = false;
            track.isLettered = naming_ == Naming::Letter;
            track.name = track.isLettered ? fumaLetters(16).substr(place, 1) : name.label;
            letters_ += track.name;
            places_.push_back(place);
            joined_.warnings.insert(joined_.warnings.end(), part->warnings.begin(), part->warnings.end());
        }
    }

    Naming naming_;
    Inventory joined_;
    std::vector<int> places_;
    std::string letters_;
    bool hasOddPart_ = false;
    bool hasGap_ = false;
};

} // namespace

void joinNumberedFiles(Inventory& inventory) {
    if (inventory.picture || inventory.tracks.size() != 1) {
        return;
    }
    const TrackInfo own = inventory.tracks.front();
    if (own.iamf) {
        return;
    }
    bool seemsIncomplete = false;
    const auto joins = [&](Naming naming, bool skipsTrackNumber) {
        const SplitSet set(own, naming, skipsTrackNumber);
        seemsIncomplete = seemsIncomplete || set.seemsIncomplete();
        if (set.isWhole()) {
            inventory = set.joined();
        }
        return set.isWhole();
    };
    using enum Naming;
    for (const bool skipsTrackNumber : {false, true}) {
        if (joins(Letter, skipsTrackNumber) || joins(Capsule, skipsTrackNumber) ||
            joins(Speaker, skipsTrackNumber)) {
            return;
        }
    }
    if (const std::optional<RecordedTake> take = recordedTakeOf(own)) {
        inventory = take->joined.value_or(inventory);
        seemsIncomplete = !take->joined && (seemsIncomplete || take->lacksFiles);
    } else if (joins(Range, false) || joins(Number, false)) {
        return;
    }
    if (seemsIncomplete) {
        inventory.warnings.push_back(
            {"incomplete-set",
             quotedName(own.path) +
                 " looks like one of a set of files that each hold some channels, but some are "
                 "missing or of another length, so it plays alone."});
    }
}

} // namespace periphon
