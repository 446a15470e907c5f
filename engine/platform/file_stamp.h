#pragma once

#include <cstdint>
#include <filesystem>

namespace periphon {

/// Tells one state of a file from another. All zero if there is no such file.
struct FileStamp {
    std::uint64_t identity = 0; ///< stays when it is written to, and changes when another takes its name
    std::int64_t size = 0;
    std::int64_t changedAt = 0;

    static FileStamp of(const std::filesystem::path& file);
    bool operator==(const FileStamp&) const = default;
};

/// False where the system cannot tell, as for a file that another computer writes.
bool isOpenForWriting(const std::filesystem::path& file);

} // namespace periphon
