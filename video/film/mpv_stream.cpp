#include "video/film/mpv_stream.h"

#include "engine/base/trouble.h"
#include "engine/base/utf8_path.h"
#include "engine/read/patched_file.h"

#include <mpv/client.h>
#include <mpv/stream_cb.h>

namespace periphon {
namespace {

PatchedFile& fileOf(void* cookie) {
    return *static_cast<PatchedFile*>(cookie);
}

int openStream(void* path, char* /*url*/, mpv_stream_cb_info* stream) {
    try {
        stream->cookie = new PatchedFile(*static_cast<std::filesystem::path*>(path));
    } catch (const InputError&) {
        return MPV_ERROR_LOADING_FAILED;
    }
    stream->read_fn = [](void* cookie, char* out, std::uint64_t size) {
        return fileOf(cookie).read({out, size});
    };
    stream->seek_fn = [](void* cookie, std::int64_t position) {
        fileOf(cookie).seek(position);
        return position;
    };
    stream->size_fn = [](void* cookie) { return fileOf(cookie).size(); };
    stream->close_fn = [](void* cookie) { delete &fileOf(cookie); };
    return 0;
}

} // namespace

std::string offerToMpv(mpv_handle& mpv, const char* protocol, std::filesystem::path& path) {
    mpv_stream_cb_add_ro(&mpv, protocol, &path, openStream);
    return protocol + std::string("://media") + utf8Of(path.extension());
}

} // namespace periphon
