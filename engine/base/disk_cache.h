#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace periphon {

/// Keeps the results of slow work between runs. An entry that is missing, damaged, or made by another edition
/// is simply not found, and one that cannot be written is not kept. Any thread or process may use it at any
/// time.
class DiskCache {
public:
    static constexpr int kMostEntries = 64;
    static constexpr std::size_t kMostEntryBytes = 16 << 20;

    /// `edition` changes whenever the code that made the entries may have.
    DiskCache(std::filesystem::path folder, std::string edition);

    std::optional<std::string> find(const std::string& key) const;
    /// Beyond `kMostEntries`, those written longest ago go.
    void keep(const std::string& key, const std::string& bytes) const;

private:
    std::filesystem::path fileFor(const std::string& key) const;
    std::string checksumOf(const std::string& key, std::string_view bytes) const;
    void prune() const;

    std::filesystem::path folder_;
    std::string edition_;
};

} // namespace periphon
