#pragma once

#include <filesystem>
#include <vector>

namespace periphon {

constexpr int kLongestPlaylist = 1000;

/// The films, sounds and projects of a folder, by name; the lines of an .m3u, .m3u8 or .txt list; or else the
/// file itself. They need not exist yet. Throws InputError.
std::vector<std::filesystem::path> readPlaylist(const std::filesystem::path& path);

} // namespace periphon
