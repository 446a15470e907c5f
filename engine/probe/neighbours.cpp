#include "engine/probe/neighbours.h"

namespace periphon {

std::vector<std::filesystem::path> neighboursOf(const std::filesystem::path& file) {
    constexpr std::size_t kMostEntries = 100'000;
    std::vector<std::filesystem::path> paths;
    std::error_code error;
    for (std::filesystem::directory_iterator entry(absolute(file).parent_path(), error);
         !error && entry != end(entry) && paths.size() < kMostEntries; entry.increment(error)) {
        paths.push_back(entry->path());
    }
    return paths;
}

std::optional<Inventory> matchingPart(const TrackInfo& own, const std::filesystem::path& path) {
    try {
        const Inventory other = takeInventory(path);
        const bool alike = other.tracks.size() == 1 && !other.picture && other.tracks[0].obstacle.empty() &&
                           other.tracks[0].sampleRate == own.sampleRate &&
                           std::abs(other.tracks[0].duration - own.duration) < 0.001;
        return alike ? std::optional(other) : std::nullopt;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

} // namespace periphon
