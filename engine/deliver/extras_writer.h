#pragma once

#include "engine/deliver/export_plan.h"
#include "engine/write/subtitle_track.h"

namespace periphon {

/// Writes a film's extras to a muxer. Everything here throws InputError.
class ExtrasWriter final : public TrackWriter {
public:
    /// The muxer's two tracks so far are the picture and the sound. Both arguments outlive it.
    ExtrasWriter(Muxer& muxer, const Extras& extras);

    bool writeUntil(double seconds) override;
    /// Once the muxer has finished the file: adds the labels that FFmpeg leaves out.
    void describeIn(const PendingFile& file) const;
    /// What was left out, as planned or while writing.
    std::vector<Warning> warnings() const;

private:
    struct CopiedSound {
        int track = 0;
        std::optional<std::int64_t> next; ///< the sample at which the next packet is due
    };

    void copySound(CopiedSound& sound, const AVStream& stream, AVPacket& packet);

    Muxer& muxer_;
    const Extras& extras_;
    std::unique_ptr<Container> film_;   // null unless tracks are kept
    std::map<int, CopiedSound> sounds_; // both maps are keyed by the film's stream index
    std::map<int, SubtitleTrack> subtitles_;
    double readUntil_ = 0;
};

} // namespace periphon
