#pragma once

#include <filesystem>
#include <string>

struct mpv_handle;

namespace periphon {

/// Lets libmpv read `path` as a PatchedFile, and returns the URL under which it can. `path` must outlive
/// `mpv`, and each file needs its own `protocol`. The file's own name is never parsed, so it cannot pass for
/// a URL or an option.
std::string offerToMpv(mpv_handle& mpv, const char* protocol, std::filesystem::path& path);

} // namespace periphon
