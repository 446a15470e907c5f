#include "engine/media/container.h"

#include "engine/media/file_name.h"
#include "engine/trouble.h"

#include <array>
#include <mutex>

extern "C" {
#include <libavutil/avstring.h>
}

namespace periphon {
namespace {

// These demuxers follow names in the file to other files.
constexpr const char* kPlaylistFormats = "concat,hls,dash,imf,sdp,vobsub";

void requireReadableFile(const std::filesystem::path& path) {
    std::error_code error;
    const std::filesystem::file_status status = std::filesystem::status(path, error);
    if (status.type() == std::filesystem::file_type::not_found) {
        throw InputError(quotedName(path) + " does not exist.");
    }
    if (error) {
        throw InputError(quotedName(path) + " cannot be read: " + error.message() + ".");
    }
    if (!is_regular_file(status)) {
        throw InputError(quotedName(path) +
                         (is_directory(status) ? " is a folder." : " is not an ordinary file."));
    }
    if (file_size(path, error) == 0) {
        throw InputError(quotedName(path) + " is empty.");
    }
}

int refuseToOpen(AVFormatContext* /*format*/, AVIOContext** /*io*/, const char* /*url*/, int /*flags*/,
                 AVDictionary** /*options*/) {
    return AVERROR(EPERM);
}

} // namespace

std::string ffmpegErrorText(int error) {
    std::array<char, AV_ERROR_MAX_STRING_SIZE> text{};
    av_strerror(error, text.data(), text.size());
    return text.data();
}

Container::Container(const std::filesystem::path& path) : path_(path) {
    static std::once_flag quiet;
    std::call_once(quiet, [] { av_log_set_level(AV_LOG_QUIET); });
    requireReadableFile(path);

    // The prefix keeps a name with a colon from being taken for a protocol.
    const std::string url = "file:" + path.string();
    AVIOContext* io = nullptr;
    if (const int error = avio_open(&io, url.c_str(), AVIO_FLAG_READ); error < 0) {
        throw InputError(quotedName(path) + " cannot be read: " + ffmpegErrorText(error) + ".");
    }
    io_.reset(io);

    // Probing by the extension alone keeps "%d" in a name from meaning a numbered series.
    const std::string probeName = "media" + path.extension().string();
    const AVInputFormat* demuxer = nullptr;
    if (av_probe_input_buffer2(io, &demuxer, probeName.c_str(), nullptr, 0, 0) < 0) {
        throw InputError(quotedName(path) + " is not a sound or video file of a known kind.");
    }
    if (av_match_name(demuxer->name, kPlaylistFormats) != 0) {
        throw InputError(quotedName(path) + " is a playlist. Open the file that it names.");
    }

    AVFormatContext* format = avformat_alloc_context();
    format->pb = io;
    format->io_open = refuseToOpen;
    if (const int error = avformat_open_input(&format, probeName.c_str(), demuxer, nullptr); error < 0) {
        throw InputError(quotedName(path) +
                         " cannot be opened: it is damaged, cut off or still being written (" +
                         ffmpegErrorText(error) + ").");
    }
    format_.reset(format);
}

void Container::findStreamInfo() {
    if (const int error = avformat_find_stream_info(format_.get(), nullptr); error < 0) {
        throw InputError(quotedName(path_) + " is damaged: " + ffmpegErrorText(error) + ".");
    }
}

bool Container::isFormat(const char* name) const {
    return av_match_name(name, format_->iformat->name) != 0;
}

} // namespace periphon
