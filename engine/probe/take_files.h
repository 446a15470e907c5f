// Finds the files of one take among a file's neighbours, by iXML's FILE_SET and by the files' names.
#pragma once

#include "engine/read/inventory.h"

namespace periphon {

struct TakeFile {
    TrackInfo track; ///< with a name for each channel, which may be empty
    std::vector<Warning> warnings;
    int input = 0;       ///< the number of its first input; 0 if it has none
    bool isInput = true; ///< neither the recorder's mix nor a safety copy
    bool isOpened = false;

    void nameChannels(std::vector<std::string> names);
};

struct TakeFiles {
    /// The inputs in the recorder's order, then the mix, then the safety copies.
    std::vector<TakeFile> files;
    int total = 0; ///< how many files there should be; 0 if that is not told
    /// Otherwise the files are only numbered alike, and have names for their channels.
    bool isOfRecorder = false;
};

/// Mono and stereo files of the same rate and length as `own`, which is among them. None if nothing in the
/// name or the tags of `own` speaks of a take.
TakeFiles takeFilesOf(const TrackInfo& own);

/// Whether a channel's name has one of these words in lower case, with or without a number.
bool nameHasWord(const std::string& name, std::initializer_list<std::string_view> words);

} // namespace periphon
