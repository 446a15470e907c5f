#pragma once

#include "engine/write/muxer.h"

namespace periphon {

/// Turns text subtitles into MP4's timed text, or SubRip in Matroska. Timed text shows one sample at a time,
/// so cues that overlap are joined. Everything here throws InputError.
class SubtitleTrack {
public:
    /// Times count from `origin` in the source, and are cut at `duration`.
    SubtitleTrack(Muxer& muxer, const AVStream& source, double origin, double duration);

    int track() const { return track_; }
    /// The source's packets, in order.
    void add(AVPacket& packet);
    void finish() { writeCuesUntil(INT64_MAX); }
    int unreadableCues() const { return unreadableCues_; }

private:
    struct Cue {
        std::int64_t end = 0; ///< milliseconds
        std::string event;    ///< a line of ASS, as FFmpeg's decoders give it
    };

    std::int64_t millisecondsOf(std::int64_t timestamp) const;
    void writeCuesUntil(std::int64_t time);
    void write(AVPacket& packet, std::int64_t start, std::int64_t end);

    Muxer& muxer_;
    AVRational timeBase_;
    double origin_;
    double duration_;
    CoderHandle decoder_; // both are null if timed text is copied
    CoderHandle encoder_;
    int track_ = 0;
    std::vector<Cue> showing_;
    std::int64_t written_ = 0;
    int unreadableCues_ = 0;
};

} // namespace periphon
