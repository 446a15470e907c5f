#pragma once

#include "app/project/project.h"

namespace periphon {

/// Puts `found` wherever the project names `missing`. Its other missing files are looked for where the same
/// move would have taken them, and beside `found`.
inline void relink(Project& project, const std::filesystem::path& missing,
                   const std::filesystem::path& found) {
    std::error_code error;
    for (std::filesystem::path* file : project.files()) {
        if (*file == missing) {
            *file = found;
        }
        for (const std::filesystem::path& way :
             {file->lexically_proximate(missing.parent_path()), file->filename()}) {
            const std::filesystem::path candidate = (found.parent_path() / way).lexically_normal();
            if (!file->empty() && !exists(*file, error) && is_regular_file(candidate, error)) {
                *file = candidate;
            }
        }
    }
}

} // namespace periphon
