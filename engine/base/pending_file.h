#pragma once

#include "engine/platform/part_file.h"

#include <ios>
#include <string_view>
#include <vector>

namespace periphon {

/// An output that is written under a temporary name, and is renamed only when it is complete.
class PendingFile {
public:
    /// Throws InputError if `target` is one of `inputs`, exists while `replace` is false, or cannot be made.
    PendingFile(const std::filesystem::path& target, bool replace,
                const std::vector<std::filesystem::path>& inputs);

    const std::filesystem::path& target() const { return target_; }
    const std::filesystem::path& temporary() const { return part_.path(); }
    /// Throws InputError if a stream of the temporary file has failed, as when the disk is full.
    void requireWritten(const std::ios& stream) const;
    /// Overwrites or extends the temporary file.
    void writeAt(std::uint64_t offset, std::string_view bytes) const;
    /// Throws InputError if the name has been taken meanwhile, and `replace` was false.
    void commit();
    /// Writes `bytes` as the whole file, and commits it.
    void commitWith(std::string_view bytes);

private:
    std::filesystem::path target_;
    bool replaces_;
    PartFile part_;
};

} // namespace periphon
