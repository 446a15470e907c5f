// File names in messages, and the errors that several readers share.
#pragma once

#include "engine/base/trouble.h"
#include "engine/base/utf8_path.h"

#include <filesystem>
#include <string>

namespace periphon {

inline std::string quotedName(const std::filesystem::path& path) {
    return '"' + utf8Of(path.has_filename() ? path.filename() : path) + "\"";
}

inline Warning cutOffWarning(const std::filesystem::path& path) {
    return {"cut-off", quotedName(path) + " is cut off or still being written. What is there is played."};
}

inline InputError changedOnDisk(const std::filesystem::path& path) {
    return InputError{quotedName(path) + " has changed on disk. Open it again."};
}

/// Throws InputError, with the cause, unless `path` is a regular file that is not empty.
inline std::int64_t sizeOfReadableFile(const std::filesystem::path& path) {
    std::error_code error;
    const std::filesystem::file_status status = std::filesystem::status(path, error);
    if (status.type() == std::filesystem::file_type::not_found) {
        throw InputError(quotedName(path) + " does not exist.");
    }
    if (error) {
        throw InputError(quotedName(path) + " cannot be read: " + error.message() + ".");
    }
    if (!is_regular_file(status)) {
        throw InputError(quotedName(path) +
                         (is_directory(status) ? " is a folder." : " is not an ordinary file."));
    }
    const std::uintmax_t size = file_size(path, error);
    if (size == 0) {
        throw InputError(quotedName(path) + " is empty.");
    }
    return static_cast<std::int64_t>(size);
}

} // namespace periphon
