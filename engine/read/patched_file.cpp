#include "engine/read/patched_file.h"

#include "engine/base/file_name.h"
#include "engine/base/trouble.h"

#include <cerrno>

namespace periphon {
namespace {

std::string headOf(const std::filesystem::path& path, std::int64_t size) {
    constexpr std::int64_t kHeadBytes = 4096;
    std::string head(std::min(size, kHeadBytes), 0);
    std::ifstream(path, std::ios::binary).read(head.data(), std::ssize(head));
    return head;
}

} // namespace

PatchedFile::PatchedFile(const std::filesystem::path& path)
    : path_(path), stamp_(FileStamp::of(path)), size_(sizeOfReadableFile(path)), head_(headOf(path, size_)) {
    stream_.open(path, std::ios::binary);
    if (!stream_) {
        throw InputError(quotedName(path) + " cannot be read: " + std::generic_category().message(errno) +
                         ".");
    }
    tags_ = tags::readFileTags(stream_);
}

bool PatchedFile::wasWrittenOver() const {
    const FileStamp now = FileStamp::of(path_);
    if (now.identity != stamp_.identity || now == stamp_) {
        return false;
    }
    // Where the header does not say that it is unfinished, a new file is told by having another header.
    const bool hasOnlyGrown =
        now.size >= size_ &&
        (tags_.cutOff || (now.size > stamp_.size && headOf(path_, std::ssize(head_)) == head_));
    return !hasOnlyGrown;
}

std::int64_t PatchedFile::read(std::span<char> out) {
    stream_.clear();
    stream_.seekg(position_).read(out.data(), std::ssize(out));
    const std::int64_t count = stream_.gcount();
    if ((count == 0 && stream_.bad()) || wasWrittenOver()) {
        return -1;
    }
    for (const auto& [place, patch] : tags_.patches) {
        std::int64_t at = static_cast<std::int64_t>(place) - position_;
        for (const char letter : patch) {
            if (at >= 0 && at < count) {
                out[at] = letter;
            }
            ++at;
        }
    }
    position_ += count;
    bytesRead_ += count;
    size_ = std::max(size_, count > 0 ? position_ : 0); // it may still be growing
    return count;
}

} // namespace periphon
