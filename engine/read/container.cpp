#include "engine/read/container.h"

#include "engine/base/file_name.h"
#include "engine/base/text.h"
#include "engine/base/trouble.h"

#include <array>
#include <mutex>

extern "C" {
#include <libavutil/avstring.h>
}

namespace periphon {
namespace {

// These demuxers follow names in the file to other files.
constexpr const char* kPlaylistFormats = "concat,hls,dash,imf,sdp,vobsub";
// Caps what a file can make FFmpeg allocate. A picture of 16384 by 8192 fits.
constexpr std::size_t kLargestAllocation = std::size_t{520} << 20;

int refuseToOpen(AVFormatContext* /*format*/, AVIOContext** /*io*/, const char* /*url*/, int /*flags*/,
                 AVDictionary** /*options*/) {
    return AVERROR(EPERM);
}

int readBytes(void* file, std::uint8_t* out, int size) {
    const std::int64_t count =
        static_cast<PatchedFile*>(file)->read({reinterpret_cast<char*>(out), static_cast<std::size_t>(size)});
    return count > 0 ? static_cast<int>(count) : count == 0 ? AVERROR_EOF : AVERROR(EIO);
}

std::int64_t seekBytes(void* opaque, std::int64_t offset, int whence) {
    auto& file = *static_cast<PatchedFile*>(opaque);
    if ((whence & AVSEEK_SIZE) != 0) {
        return file.size();
    }
    // FFmpeg works out any other kind of seek itself, once it knows the size.
    if ((whence & ~AVSEEK_FORCE) != SEEK_SET || offset < 0) {
        return AVERROR(EINVAL);
    }
    file.seek(offset);
    return offset;
}

void refuseUnsupportedByName(const std::filesystem::path& path, const PatchedFile& file) {
    const std::string extension = tags::extensionOf(path);
    if (extension == ".tbe") {
        throw InputError(quotedName(path) +
                         " is in Facebook's closed .tbe coding, which cannot be played. Open the 8- or "
                         "10-channel WAV that it was made from, or the encoder's .mkv.");
    }
    if (extension == ".iamf" && file.tags().tracks.empty()) { // an MP4 may be named so
        throw InputError(quotedName(path) + " is damaged: it does not start with an IAMF sequence header.");
    }
}

} // namespace

void initFfmpeg() {
    static std::once_flag prepared;
    std::call_once(prepared, [] {
        av_log_set_level(AV_LOG_QUIET);
        av_max_alloc(kLargestAllocation);
    });
}

std::string ffmpegErrorText(int error) {
    if (error == AVERROR_PATCHWELCOME) {
        return "it uses a feature that FFmpeg lacks";
    }
    std::array<char, AV_ERROR_MAX_STRING_SIZE> text{};
    av_strerror(error, text.data(), text.size());
    const std::string_view sentence = text.data();
    return std::string(sentence.substr(0, sentence.find_last_not_of('.') + 1));
}

std::span<const std::uint8_t> sideDataOf(const AVStream& stream, AVPacketSideDataType type) {
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(60, 31, 100) // FFmpeg 6.1
    const AVPacketSideData* found =
        av_packet_side_data_get(stream.codecpar->coded_side_data, stream.codecpar->nb_coded_side_data, type);
    return found != nullptr ? std::span(found->data, found->size) : std::span<std::uint8_t>();
#else
    std::size_t size = 0;
    const std::uint8_t* data = av_stream_get_side_data(&stream, type, &size);
    return {data, size};
#endif
}

std::string textTag(const AVDictionary* tags, const char* name) {
    const AVDictionaryEntry* entry = av_dict_get(tags, name, nullptr, 0);
    return entry != nullptr ? entry->value : "";
}

FrameHandle makeVideoFrame(int width, int height, int pixelFormat) {
    FrameHandle frame(av_frame_alloc());
    frame->width = width;
    frame->height = height;
    frame->format = pixelFormat;
    if (av_frame_get_buffer(frame.get(), 0) < 0) {
        throw std::bad_alloc();
    }
    return frame;
}

Container::Container(const std::filesystem::path& path)
    : path_(path), file_(std::make_unique<PatchedFile>(path)) {
    initFfmpeg();
    refuseUnsupportedByName(path, *file_);
    openIo();

    // Probing by the extension alone keeps "%d" in a name from meaning a numbered series.
    const std::string probeName = "media" + utf8Of(path.extension());
    const AVInputFormat* demuxer = nullptr;
    if (av_probe_input_buffer2(io_.get(), &demuxer, probeName.c_str(), nullptr, 0, 0) < 0) {
        throw InputError(quotedName(path) + " is not a sound or video file of a known kind.");
    }
    if (av_match_name(demuxer->name, kPlaylistFormats) != 0) {
        throw InputError(quotedName(path) + " is a playlist. Open the file that it names.");
    }

    AVFormatContext* format = avformat_alloc_context();
    format->pb = io_.get();
    format->io_open = refuseToOpen;
    if (const int error = avformat_open_input(&format, probeName.c_str(), demuxer, nullptr); error < 0) {
        throw InputError(quotedName(path) +
                         " cannot be opened: it is damaged, cut off or still being written (" +
                         ffmpegErrorText(error) + ").");
    }
    format_.reset(format);
    const auto isSubtitles = [](const AVStream* each) {
        return each->codecpar->codec_type == AVMEDIA_TYPE_SUBTITLE;
    };
    if (format->nb_streams > 0 && (format->ctx_flags & AVFMTCTX_NOHEADER) == 0 &&
        std::all_of(format->streams, format->streams + format->nb_streams, isSubtitles)) {
        throw InputError(quotedName(path) + " holds only subtitles, with no sound or picture.");
    }
    readOpusHeaders();
}

void Container::openIo() {
    constexpr int kBufferBytes = 32768;
    io_.reset(avio_alloc_context(static_cast<unsigned char*>(av_malloc(kBufferBytes)), kBufferBytes, 0,
                                 file_.get(), readBytes, nullptr, seekBytes));
}

void Container::closeIo(AVIOContext* io) {
    av_free(io->buffer);
    avio_context_free(&io);
}

void Container::readOpusHeaders() {
    for (int index = 0; index < streamCount(); ++index) {
        AVCodecParameters& codec = *stream(index).codecpar;
        const auto header = codec.codec_id == AV_CODEC_ID_OPUS
                                ? tags::readOpusHeader({reinterpret_cast<char*>(codec.extradata),
                                                        static_cast<std::size_t>(codec.extradata_size)})
                                : std::nullopt;
        if (!header) {
            continue;
        }
        opusHeaders_[index] = *header;
        if (header->demixing) {
            std::ranges::copy(header->discreteHeader,
                              codec.extradata); // the new header is shorter, so it fits
            codec.extradata_size = static_cast<int>(header->discreteHeader.size());
            av_channel_layout_uninit(&codec.ch_layout);
            codec.ch_layout = {AV_CHANNEL_ORDER_UNSPEC, header->demixing->inputs};
        }
    }
}

void Container::findStreamInfo() {
    if (const int error = avformat_find_stream_info(format_.get(), nullptr); error < 0) {
        throw InputError(quotedName(path_) + " is damaged: " + ffmpegErrorText(error) + ".");
    }
}

void Container::readOnly(int streamIndex) const {
    for (int index = 0; index < streamCount(); ++index) {
        stream(index).discard = index == streamIndex ? AVDISCARD_DEFAULT : AVDISCARD_ALL;
    }
}

Container::ReadResult Container::readPacket(AVPacket& packet) const {
    av_packet_unref(&packet);
    const int error = av_read_frame(format_.get(), &packet);
    if (error < 0 && error != AVERROR_EOF && error != AVERROR_INVALIDDATA) {
        throw InputError(quotedName(path_) + " cannot be read to its end: " + ffmpegErrorText(error) + ".");
    }
    return error >= 0 ? ReadResult::Packet : error == AVERROR_EOF ? ReadResult::End : ReadResult::InvalidData;
}

AVStream& Container::pictureStream(int trackNumber) const {
    for (int index = 0; index < streamCount(); ++index) {
        if (stream(index).codecpar->codec_type == AVMEDIA_TYPE_VIDEO && --trackNumber == 0) {
            return stream(index);
        }
    }
    throw changedOnDisk(path_);
}

bool Container::isFormat(const char* name) const {
    return av_match_name(name, format_->iformat->name) != 0;
}

tags::TrackTags Container::tagsOf(const AVStream& stream) const {
    const auto found = file_->tags().tracks.find(isFormat("mov") ? stream.id : 0);
    return found != file_->tags().tracks.end() ? found->second : tags::TrackTags();
}

std::optional<tags::OpusHeader> Container::opusHeaderOf(const AVStream& stream) const {
    const auto found = opusHeaders_.find(stream.index);
    return found != opusHeaders_.end() ? std::optional(found->second) : std::nullopt;
}

} // namespace periphon
