#include "engine/platform/part_program.h"

#include "engine/base/trouble.h"

#include <algorithm>
#include <array>
#include <csignal>
#include <filesystem>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

namespace periphon {
namespace {

/// Returns 0 or an error number. Unlike a fork, this copies no memory, which would stall the audio thread.
int spawnWritingTo(int output, std::vector<std::string>& command, pid_t& child) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK); // to none, whatever this thread blocks
    std::vector<char*> arguments(command.size() + 1);
    std::ranges::transform(command, arguments.begin(), [](std::string& word) { return word.data(); });
    const int error = posix_spawn(&child, arguments[0], &actions, &attributes, arguments.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

} // namespace

// Beside the running program, where it is installed, or above a test.
std::string pathOfPart(const std::string& name) {
    std::error_code error;
    const std::filesystem::path folder = std::filesystem::read_symlink("/proc/self/exe", error).parent_path();
    for (const char* place : {".", PERIPHON_INSTALLED_PARTS, ".."}) {
        if (exists(folder / place / name, error)) {
            return folder / place / name;
        }
    }
    return {};
}

std::optional<std::string> outputOf(std::vector<std::string> command) {
    std::array ends{-1, -1};
    pid_t child = 0;
    const int error = pipe2(ends.data(), O_CLOEXEC) == 0 ? spawnWritingTo(ends[1], command, child) : errno;
    close(ends[1]);
    std::string output;
    std::string block(1 << 16, 0);
    for (ssize_t count = 0; error == 0 && ((count = read(ends[0], block.data(), block.size())) > 0 ||
                                           (count < 0 && errno == EINTR));) {
        output.append(block, 0, std::max<ssize_t>(count, 0));
    }
    close(ends[0]);
    if (error != 0) {
        throw InputError(command[0] + " cannot be started: " + std::generic_category().message(error) + ".");
    }
    int status = -1;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    return status == 0 ? std::optional(std::move(output)) : std::nullopt;
}

} // namespace periphon
