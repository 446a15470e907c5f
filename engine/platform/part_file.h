#pragma once

#include <filesystem>
#include <system_error>

namespace periphon {

/// A hidden file that is locked for as long as its writer lives, so that a later run can tell one that was
/// abandoned.
class PartFile {
public:
    /// Makes an empty file, and removes this user's abandoned ones from the folder. Throws std::system_error.
    explicit PartFile(const std::filesystem::path& folder);
    /// Removes the file, unless it has been renamed.
    ~PartFile();
    PartFile(const PartFile&) = delete;
    PartFile& operator=(const PartFile&) = delete;

    const std::filesystem::path& path() const { return path_; }
    /// Syncs the file to the disk first. Unless `replace` is set, a name that is taken gives `file_exists`.
    std::error_code renameTo(const std::filesystem::path& target, bool replace);

private:
    std::filesystem::path path_;
    int descriptor_ = -1;
};

} // namespace periphon
