#pragma once

#include "engine/c_handle.h"

#include <filesystem>
#include <string>

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
}

namespace periphon {

using PacketHandle = CHandle<AVPacket, av_packet_free>;

std::string ffmpegErrorText(int error);

/// A local file, open for demuxing. Nothing in it can make FFmpeg open another file or the network.
class Container {
public:
    /// Reads the header alone. Throws InputError, naming the file and the cause.
    explicit Container(const std::filesystem::path& path);

    /// Decodes a little, to learn what the header leaves out.
    void findStreamInfo();
    AVFormatContext& format() const { return *format_; }
    int streamCount() const { return static_cast<int>(format_->nb_streams); }
    AVStream& stream(int index) const { return *format_->streams[index]; }
    /// By FFmpeg's short name for the demuxer, such as "mov" or "matroska".
    bool isFormat(const char* name) const;

private:
    static void closeIo(AVIOContext* io) { avio_close(io); }

    std::filesystem::path path_;
    CHandle<AVIOContext, closeIo> io_;
    CHandle<AVFormatContext, avformat_close_input> format_;
};

} // namespace periphon
