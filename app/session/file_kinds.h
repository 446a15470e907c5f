// The usual endings of files, for dialogs and folders. What a file is, is found from its content.
#pragma once

namespace periphon {

constexpr const char* kSoundPatterns =
    "*.wav *.w64 *.rf64 *.bwf *.amb *.caf *.flac *.ogg *.opus *.aif *.aiff *.mp3 *.m4a *.mka";
constexpr const char* kOpenablePatterns =
    "*.periphon *.mp4 *.mov *.mkv *.mka *.webm *.m4a *.360 *.wav *.w64 *.rf64 *.bwf *.amb *.caf *.flac *.ogg "
    "*.opus *.aif *.aiff *.mp3 *.jpg *.jpeg *.png";

} // namespace periphon
