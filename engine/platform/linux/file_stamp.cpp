#include "engine/platform/file_stamp.h"

#include <cerrno>
#include <csignal>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace periphon {

FileStamp FileStamp::of(const std::filesystem::path& file) {
    struct stat status {};
    if (stat(file.c_str(), &status) != 0) {
        return {};
    }
    return {status.st_ino, status.st_size, status.st_mtim.tv_sec * 1'000'000'000 + status.st_mtim.tv_nsec};
}

// A read lease is refused while anybody has the file open for writing.
bool isOpenForWriting(const std::filesystem::path& file) {
    const int descriptor = open(file.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0) {
        return false;
    }
    fcntl(descriptor, F_SETSIG,
          SIGURG); // should a writer come meanwhile; the usual signal would end this program
    const bool isRefused = fcntl(descriptor, F_SETLEASE, F_RDLCK) != 0 && errno == EAGAIN;
    close(descriptor);
    return isRefused;
}

} // namespace periphon
