#pragma once

#include "engine/base/c_handle.h"
#include "engine/formats/opus_header.h"
#include "engine/read/patched_file.h"

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
}

namespace periphon {

using PacketHandle = CHandle<AVPacket, av_packet_free>;
using CoderHandle = CHandle<AVCodecContext, avcodec_free_context>;
using FrameHandle = CHandle<AVFrame, av_frame_free>;

/// FFmpeg's text for an error, without a full stop.
std::string ffmpegErrorText(int error);
/// Silences FFmpeg's log and limits its allocations. Call it before any other use of FFmpeg.
void initFfmpeg();

/// With room for its pixels.
FrameHandle makeVideoFrame(int width, int height, int pixelFormat);

/// A local file, open for demuxing. Nothing in it can make FFmpeg open another file or the network.
class Container {
public:
    /// Reads the header alone. Throws InputError, naming the file and the cause.
    explicit Container(const std::filesystem::path& path);

    /// Decodes a little, to learn what the header leaves out.
    void findStreamInfo();
    /// From now on, the demuxer skips every other stream.
    void readOnly(int streamIndex) const;
    enum class ReadResult { Packet, End, InvalidData };
    /// Replaces what `packet` holds. Throws InputError if the disk fails.
    ReadResult readPacket(AVPacket& packet) const;

    AVFormatContext& format() const { return *format_; }
    int streamCount() const { return static_cast<int>(format_->nb_streams); }
    AVStream& stream(int index) const { return *format_->streams[index]; }
    /// Counted from 1 among the video streams. Throws InputError if there is no such stream.
    AVStream& pictureStream(int trackNumber) const;
    /// By FFmpeg's short name for the demuxer, such as "mov" or "matroska".
    bool isFormat(const char* name) const;

    const PatchedFile& file() const { return *file_; }
    tags::TrackTags tagsOf(const AVStream& stream) const;
    /// As it is in the file; nothing if the stream is not Opus.
    std::optional<tags::OpusHeader> opusHeaderOf(const AVStream& stream) const;

private:
    static void closeIo(AVIOContext* io);
    void openIo();
    void readOpusHeaders();

    std::filesystem::path path_;
    std::unique_ptr<PatchedFile> file_;
    CHandle<AVIOContext, closeIo> io_;
    CHandle<AVFormatContext, avformat_close_input> format_;
    std::map<int, tags::OpusHeader> opusHeaders_;
};

/// Empty if there is no such tag.
std::string textTag(const AVDictionary* tags, const char* name);
/// Empty if the stream has none of this type.
std::span<const std::uint8_t> sideDataOf(const AVStream& stream, AVPacketSideDataType type);

} // namespace periphon
