// Several mixes of one film, to be compared.
#pragma once

#include "app/programme/file_memory.h"
#include "engine/formats/info/media_info.h"

namespace periphon {

struct ComparedRender {
    std::filesystem::path file; ///< empty for a mix of stems alone
    MediaInfo found;            ///< the sound, with its warnings
    std::string trouble;        ///< why it cannot be played
    int place = -1;             ///< among the project's `renders`; -1 for the film's own sound

    bool isPlayable() const { return trouble.empty(); }
};

/// One of the project's renders, placed on the timeline of `first`, which is the film and mix 1's recording.
ComparedRender probeRender(const Project& project, int place, const MediaInfo& first,
                           const FileMemory& memory);

/// Sets the offset of the recording in `info`: the project's, or else that of its time stamp.
void placeRecording(const Project& project, MediaInfo& info);

} // namespace periphon
