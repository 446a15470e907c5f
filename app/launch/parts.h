// Periphon is a small launcher and two parts, so that a command does not wait for the window's libraries.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>

/// Each part's entry. It returns the exit status.
extern "C" int periphonMain(int argc, char** argv);

namespace periphon {

/// The window's part has every command, so a word that is missing here only starts slowly.
inline bool needsWindowPart(std::string_view firstWord) {
    constexpr auto kWithoutWindow = std::to_array<std::string_view>(
        {"info", "render", "convert", "filters", "locate", "loudness", "master", "export", "deliver", "check",
         "pan", "notes", "flat", "track", "fuse", "devices"});
    return std::ranges::find(kWithoutWindow, firstWord) == kWithoutWindow.end();
}

} // namespace periphon
