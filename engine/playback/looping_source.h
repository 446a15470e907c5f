#pragma once

#include "engine/sphere/field_source.h"

#include <memory>

namespace periphon {

/// Plays a source round and round with no gap. A seamless loop passes sample for sample. Where the
/// end does not lead into the start, the end's predicted continuation is faded into it, so it cannot click.
class LoopingSource {
public:
    static constexpr int kBlockFrames = 1024;

    struct Block {
        ConstAudioView sound; ///< never empty; valid until the next call
        bool startsLap = false;
    };

    /// Silence follows the source up to `minimumSeconds`, for a picture that outlasts its sound.
    LoopingSource(std::unique_ptr<FieldSource> source, double minimumSeconds);

    Block next();
    void seek(std::int64_t frame);
    /// The source's own, and why it stopped if it could no longer be read.
    std::vector<Warning> warnings() const;

private:
    int readLap();
    void moveTo(std::int64_t frame);
    void smoothLoopPoint(AudioView after);
    void remember(ConstAudioView sound);

    std::unique_ptr<FieldSource> source_;
    std::int64_t minimumFrames_;
    AudioBuffer block_;
    AudioBuffer history_;
    std::int64_t position_ = 0;
    bool sourceEnded_ = false;
    bool atLoopPoint_ = false;
    std::optional<Warning> failure_;
};

} // namespace periphon
