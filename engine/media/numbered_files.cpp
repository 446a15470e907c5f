#include "engine/media/numbered_files.h"

#include "engine/media/file_name.h"

#include <regex>

namespace periphon {
namespace {

constexpr std::size_t kMostFiles = kMaxSoundChannels;
constexpr int kMostEntriesListed = 100'000;

/// A name parted at its last number, or its last range of numbers.
struct NumberedName {
    std::string before;
    int first = 0;
    int count = 1;
    std::string after;
};

std::optional<NumberedName> parse(const std::filesystem::path& path, bool asRange) {
    static const std::regex single(R"((.*\D|)(\d{1,3})(\D*))");
    static const std::regex range(R"((.*\D|)(\d{1,2})-(\d{1,2})(\D*))");
    const std::string stem = path.stem().string();
    std::smatch parts;
    if (!std::regex_match(stem, parts, asRange ? range : single)) {
        return std::nullopt;
    }
    const int first = std::stoi(parts[2]);
    return NumberedName{parts[1], first, asRange ? std::stoi(parts[3]) - first + 1 : 1,
                        parts[parts.size() - 1].str() + path.extension().string()};
}

std::multimap<int, std::filesystem::path> siblingsOf(const std::filesystem::path& path,
                                                     const NumberedName& name) {
    std::multimap<int, std::filesystem::path> siblings;
    std::error_code error;
    std::filesystem::directory_iterator entry(absolute(path).parent_path(), error);
    for (int seen = 0; !error && entry != end(entry) && seen < kMostEntriesListed;
         entry.increment(error), ++seen) {
        const std::string text = entry->path().filename().string();
        const auto other = text.starts_with(name.before) && text.ends_with(name.after)
                               ? parse(entry->path(), name.count > 1)
                               : std::nullopt;
        if (other && other->before == name.before && other->after == name.after) {
            siblings.emplace(other->first, entry->path());
        }
    }
    return siblings;
}

/// Files of other lengths are takes, and not channels.
std::optional<Inventory> partLike(const TrackInfo& own, const std::filesystem::path& path) {
    try {
        const Inventory other = takeInventory(path);
        const bool alike = other.tracks.size() == 1 && !other.picture && other.tracks[0].obstacle.empty() &&
                           other.tracks[0].channels() == parse(path, own.channels() > 1).value().count &&
                           other.tracks[0].sampleRate == own.sampleRate &&
                           std::abs(other.tracks[0].duration - own.duration) < 0.001;
        return alike ? std::optional(other) : std::nullopt;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

} // namespace

void joinNumberedFiles(Inventory& inventory) {
    if (inventory.picture || inventory.tracks.size() != 1) {
        return;
    }
    // Files of several channels are joined only if their names say which: "mix 1" and "mix 2" are versions.
    const TrackInfo own = inventory.tracks.front();
    const std::optional<NumberedName> name = parse(own.path, own.channels() > 1);
    if (!name || name->count != own.channels()) {
        return;
    }
    const auto siblings = siblingsOf(own.path, *name);
    if (siblings.size() < 2 || siblings.size() > kMostFiles) {
        return;
    }
    Inventory joined;
    const int start = std::min(siblings.begin()->first, 1);
    int channels = 0;
    bool unbroken = true;
    for (const auto& [number, path] : siblings) {
        const std::optional<Inventory> part = partLike(own, path);
        unbroken = unbroken && part && number == start + channels;
        if (part) {
            joined.tracks.push_back(part->tracks.front());
            joined.tracks.back().reading.reset(); // it speaks of one part
            joined.warnings.insert(joined.warnings.end(), part->warnings.begin(), part->warnings.end());
            channels += part->tracks.front().channels();
        }
    }
    if (unbroken && channels >= 4 && usualReadingOf(channels)) {
        inventory = joined;
    } else if (joined.tracks.size() > 1 && channels >= 3) {
        inventory.warnings.push_back(
            {"incomplete-set", quotedName(own.path) +
                                   " looks like one of a set of numbered channels, but some are missing or "
                                   "of another length, so it plays alone."});
    }
}

} // namespace periphon
