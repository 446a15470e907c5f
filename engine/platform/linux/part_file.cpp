#include "engine/platform/part_file.h"

#include <cerrno>
#include <cstdio>
#include <random>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace periphon {
namespace {

constexpr const char* kPartPrefix = ".periphon-";
constexpr const char* kPartEnding = ".part";

/// The lock lies far past the data, because a lock on an SMB share would shut out the writer's own streams.
bool lockPart(int descriptor, int command) {
    struct flock range = {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = off_t{1} << 62, .l_len = 1};
    return fcntl(descriptor, command, &range) == 0;
}

void removeAbandonedParts(const std::filesystem::path& folder) {
    std::error_code error;
    for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
         entry.increment(error)) {
        const std::filesystem::path& path = entry->path();
        struct stat status {};
        if (!path.filename().string().starts_with(kPartPrefix) || path.extension() != kPartEnding ||
            lstat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode) || status.st_uid != geteuid()) {
            continue;
        }
        if (const int descriptor = open(path.c_str(), O_WRONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
            descriptor >= 0) {
            if (lockPart(descriptor, F_OFD_SETLK)) {
                unlink(path.c_str());
            }
            close(descriptor);
        }
    }
}

int renameToFreeName(const char* from, const char* to) {
    const int result = renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE);
    if (result == 0 || errno != EINVAL) {
        return result;
    }
    // NFS and some FUSE file systems lack that flag.
    if (access(to, F_OK) == 0) {
        errno = EEXIST;
        return -1;
    }
    return std::rename(from, to);
}

} // namespace

PartFile::PartFile(const std::filesystem::path& folder) {
    removeAbandonedParts(folder.empty() ? "." : folder);
    while (true) {
        path_ = folder / (kPartPrefix + std::to_string(std::random_device()()) + kPartEnding);
        descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor_ < 0) {
            throw std::system_error(errno, std::generic_category());
        }
        lockPart(descriptor_, F_OFD_SETLKW);
        if (access(path_.c_str(), F_OK) == 0 || errno != ENOENT) {
            return;
        }
        close(descriptor_); // another run removed the file before it was locked
    }
}

PartFile::~PartFile() {
    unlink(path_.c_str());
    close(descriptor_);
}

std::error_code PartFile::renameTo(const std::filesystem::path& target, bool replace) {
    if ((fsync(descriptor_) != 0 && errno != EINVAL) ||
        (replace ? std::rename(path_.c_str(), target.c_str())
                 : renameToFreeName(path_.c_str(), target.c_str())) != 0) {
        return {errno, std::generic_category()};
    }
    return {};
}

} // namespace periphon
