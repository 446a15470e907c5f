// Several mixes of one film, to be compared.
#pragma once

#include "app/programme/file_memory.h"
#include "engine/media/media_info.h"

namespace periphon {

struct ComparedRender {
    std::filesystem::path file;
    std::optional<SoundInfo> sound;
    std::string trouble; ///< why it has none
    int place = -1;      ///< among the project's `renders`; -1 for the film's own sound
};

/// The film's own sound, if it has one, and then the project's renders. Empty if there are none of those.
std::vector<ComparedRender> probeRenders(const Project& project, const MediaInfo& own,
                                         const FileMemory& memory);

/// The least that holds each of them.
FieldShape widestShapeOf(const std::vector<ComparedRender>& renders);

} // namespace periphon
