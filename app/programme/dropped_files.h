#pragma once

#include "app/project/project.h"

namespace periphon {

/// Makes one project of files that came together, in any order: a picture, a field, and a mono or stereo file
/// to be head-locked. Further fields become compared mixes. Sound with no picture joins `openFilm`, if there
/// is one, and keeps the work on it. A project file among them is opened alone. Throws InputError.
Project projectForFiles(const std::vector<std::filesystem::path>& files,
                        const std::optional<Project>& openFilm);

} // namespace periphon
