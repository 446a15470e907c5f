#pragma once

#include "app/project/project.h"
#include "engine/formats/info/media_request.h"

namespace periphon {

/// Makes one film of files that came together, in any order: a picture, a field, and a mono or stereo file
/// to be head-locked. Sound with no picture joins `openFilm`, if there is one. Further fields go to `others`.
/// It looks into the files, and throws InputError.
MediaRequest requestForFiles(const std::vector<std::filesystem::path>& files,
                             const std::optional<MediaRequest>& openFilm,
                             std::vector<Project::OtherRender>* others = nullptr);

/// The same, with the work that was done on `openFilm`; or the project that is among them.
Project projectForFiles(const std::vector<std::filesystem::path>& files,
                        const std::optional<Project>& openFilm);

} // namespace periphon
