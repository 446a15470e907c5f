#pragma once

#include "engine/formats/file_tags.h"
#include "engine/platform/file_stamp.h"

#include <filesystem>
#include <fstream>

namespace periphon {

/// A local file as FFmpeg and libmpv read it. Boxes that they fail on read as `free`, and a length that a
/// recorder never corrected reads as unknown.
class PatchedFile {
public:
    /// Throws InputError, naming the file and the cause.
    explicit PatchedFile(const std::filesystem::path& path);

    const tags::FileTags& tags() const { return tags_; }
    std::int64_t size() const { return size_; }
    std::int64_t position() const { return position_; }
    std::int64_t bytesRead() const { return bytesRead_; }
    void seek(std::int64_t position) { position_ = position; }
    /// Returns the bytes read: 0 at the end, and -1 if the disk fails or the file has been written over.
    std::int64_t read(std::span<char> out);
    /// Whether the file has been overwritten since it was opened, so that reading on would decode noise. A
    /// recording that only grows does not count.
    bool wasWrittenOver() const;

private:
    std::filesystem::path path_;
    FileStamp stamp_;
    std::ifstream stream_;
    tags::FileTags tags_;
    std::int64_t size_ = 0;
    std::string head_;
    std::int64_t position_ = 0;
    std::int64_t bytesRead_ = 0;
};

} // namespace periphon
