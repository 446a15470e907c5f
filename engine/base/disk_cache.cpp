#include "engine/base/disk_cache.h"

#include <algorithm>
#include <array>
#include <fstream>
#include <initializer_list>
#include <vector>

extern "C" {
#include <libavutil/hash.h>
}

namespace periphon {
namespace {

constexpr const char* kEntryEnding = ".cached";
constexpr std::size_t kDigestDigits = 32;

std::string digestOf(std::initializer_list<std::string_view> parts) {
    AVHashContext* hash = nullptr;
    if (av_hash_alloc(&hash, "murmur3") < 0) {
        throw std::bad_alloc();
    }
    av_hash_init(hash);
    for (const std::string_view part : parts) {
        av_hash_update(hash, reinterpret_cast<const std::uint8_t*>(part.data()), part.size());
    }
    std::array<std::uint8_t, kDigestDigits + 1> digits{};
    av_hash_final_hex(hash, digits.data(), digits.size());
    av_hash_freep(&hash);
    return {digits.begin(), digits.begin() + kDigestDigits};
}

} // namespace

DiskCache::DiskCache(std::filesystem::path folder, std::string edition)
    : folder_(std::move(folder)), edition_(std::move(edition)) {}

std::filesystem::path DiskCache::fileFor(const std::string& key) const {
    return folder_ / (digestOf({edition_, "\n", key}) + kEntryEnding);
}

std::string DiskCache::checksumOf(const std::string& key, std::string_view bytes) const {
    return digestOf({edition_, "\n", key, "\n", bytes});
}

std::optional<std::string> DiskCache::find(const std::string& key) const {
    const std::filesystem::path file = fileFor(key);
    std::error_code error;
    const std::uintmax_t size = std::filesystem::file_size(file, error);
    if (error || size < kDigestDigits || size > kDigestDigits + kMostEntryBytes) {
        return std::nullopt;
    }
    std::string entry(size, 0);
    std::ifstream(file, std::ios::binary).read(entry.data(), std::ssize(entry));
    std::string bytes = entry.substr(kDigestDigits);
    return entry.starts_with(checksumOf(key, bytes)) ? std::optional(std::move(bytes)) : std::nullopt;
}

// The checksum reveals a half-written entry, so writing needs no lock and no sync.
void DiskCache::keep(const std::string& key, const std::string& bytes) const {
    if (bytes.size() > kMostEntryBytes) {
        return;
    }
    const std::filesystem::path file = fileFor(key);
    std::error_code ignored;
    std::filesystem::create_directories(folder_, ignored);
    std::filesystem::remove(file, ignored); // it may have become a link, or a pipe
    if (!(std::ofstream(file, std::ios::binary) << checksumOf(key, bytes) << bytes << std::flush)) {
        std::filesystem::remove(file, ignored);
    }
    prune();
}

void DiskCache::prune() const {
    std::vector<std::pair<std::filesystem::file_time_type, std::filesystem::path>> entries;
    std::error_code error;
    std::error_code ignored;
    for (std::filesystem::directory_iterator entry(folder_, error), end; !error && entry != end;
         entry.increment(error)) {
        if (entry->path().extension() == kEntryEnding) {
            entries.emplace_back(entry->last_write_time(ignored), entry->path());
        }
    }
    std::ranges::sort(entries, std::greater());
    for (std::size_t index = kMostEntries; index < entries.size(); ++index) {
        std::filesystem::remove(entries[index].second, ignored);
    }
}

} // namespace periphon
