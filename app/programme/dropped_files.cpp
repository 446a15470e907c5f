#include "app/programme/dropped_files.h"

#include "app/paths.h"
#include "app/project/project_file.h"
#include "engine/probe/numbered_files.h"

namespace periphon {

Project projectForFiles(const std::vector<std::filesystem::path>& files,
                        const std::optional<Project>& openFilm) {
    if (const auto named = std::ranges::find_if(files, isProjectFile, toText); named != files.end()) {
        return readProject(*named);
    }
    std::vector<Project::OtherRender> others;
    std::filesystem::path film;
    std::filesystem::path field;
    std::filesystem::path plain;
    bool filmHasField = false;
    std::vector<TrackInfo> seen;
    for (const std::filesystem::path& file : files) {
        if (std::ranges::find(seen, absolute(file), &TrackInfo::path) != seen.end()) {
            continue; // part of a numbered set that is already known
        }
        Inventory inventory = takeInventory(absolute(file));
        joinNumberedFiles(inventory);
        seen.insert(seen.end(), inventory.tracks.begin(), inventory.tracks.end());
        const bool hasField = TrackSet{inventory.tracks}.mainChannels() > 2;
        std::filesystem::path& role = inventory.picture ? film : hasField ? field : plain;
        if (role.empty()) {
            role = file;
            filmHasField = inventory.picture ? hasField : filmHasField;
        } else if (hasField && !inventory.picture && std::ssize(others) + 1 < Project::kMostRenders) {
            others.push_back({absolute(file)});
        }
    }
    MediaRequest request{film, field};
    (field.empty() && !filmHasField ? request.audio : request.headLocked) = plain;
    if (film.empty() && openFilm) {
        request.media = openFilm->request.media;
        request.picture = openFilm->request.picture;
    } else if (film.empty()) {
        request.media = std::exchange(request.audio, {});
    }
    Project project = openFilm && openFilm->request.media == request.media && !request.audio.empty() &&
                              openFilm->request.audio != request.audio
                          ? openFilm->withFiles(request)
                          : Project{request};
    project.renders = others.empty() ? project.renders : others;
    return project;
}

} // namespace periphon
