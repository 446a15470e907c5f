#pragma once

#include "engine/base/pending_file.h"
#include "engine/base/progress.h"
#include "engine/formats/info/delivery_labels.h"
#include "engine/formats/info/media_info.h"
#include "engine/read/container.h"
#include "engine/sphere/field_source.h"
#include "engine/write/coding.h"
#include "engine/write/refusal.h"

extern "C" {
#include <libavcodec/avcodec.h>
}

#include <functional>
#include <set>

namespace periphon {

/// One stream on its way into a muxer.
class TrackWriter {
public:
    virtual ~TrackWriter() = default;
    /// Writes on until this time is reached. Returns false once all has been written.
    virtual bool writeUntil(double seconds) = 0;
};

/// Writes Matroska, or an MP4 or MOV whose index comes last. Everything here throws InputError, as when the
/// disk is full.
class Muxer {
public:
    Muxer(PendingFile& file, ContainerType wrapping);

    ContainerType wrapping() const { return wrapping_; }
    /// Before `writeAll`. Returns the track's index.
    int addTrack(const AVCodecParameters& codec, AVRational timeBase);
    int addTrack(const AVCodecContext& encoder);
    /// Before `writeAll`, for a picture's track. It becomes a track of its own, after the others.
    void setStartTimecode(int track, const Timecode& start, double frameRate);
    /// These come before `writeAll` too.
    void setLabel(int track, const TrackLabel& label);
    void setTags(const Metadata& tags);
    void setTagsOf(int track, const Metadata& tags);
    void addSideData(int track, AVPacketSideDataType type, std::span<const std::uint8_t> data);
    /// As QuickTime's keyed metadata, which holds any key but which fewer players show.
    void setKeyedTags(const Metadata& tags);
    void setChapters(const std::vector<Chapter>& chapters);
    /// The mastering display and the light levels, which become the mdcv and clli boxes.
    void copyHdrMetadata(int track, const AVStream& source);
    /// Runs the writers in step, and finishes the file. Returns false if it was cancelled.
    bool writeAll(std::vector<TrackWriter*> writers, const ProgressCallback& progress);
    /// The track's position in the finished file, which omits tracks that got no packet.
    std::optional<int> placeInIndex(int track) const;
    /// Its times are in the base that its track was added with.
    void write(int track, AVPacket& packet);
    /// Encodes and writes a video frame. A null frame flushes the encoder.
    void writeFrame(int track, AVCodecContext& encoder, const AVFrame* frame);

private:
    static void close(AVFormatContext* format);
    void check(int error) const;

    std::filesystem::path name_;
    ContainerType wrapping_;
    CHandle<AVFormatContext, close> format_;
    std::vector<AVRational> timeBases_;
    std::set<int> tracksWritten_;
};

// These throw InputError.
CoderHandle makeEncoder(const char* name);
void openEncoder(AVCodecContext& encoder, const std::map<std::string, std::string>& options = {});
/// A null frame flushes the encoder.
void encode(AVCodecContext& encoder, const AVFrame* frame, const std::function<void(AVPacket&)>& take);

} // namespace periphon
