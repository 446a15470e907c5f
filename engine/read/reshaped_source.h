#pragma once

#include "engine/sphere/field_source.h"

namespace periphon {

/// A sound with its field cut down to another order, or filled up to it with silence; and likewise with or
/// without a head-locked pair.
class ReshapedSource final : public FieldSource {
public:
    ReshapedSource(std::unique_ptr<FieldSource> source, FieldShape shape)
        : source_(std::move(source)), shape_(shape), block_(source_->shape().channels(), kBlockFrames) {}

    FieldShape shape() const override { return shape_; }
    int sampleRate() const override { return source_->sampleRate(); }
    void seek(std::int64_t frame) override { source_->seek(frame); }
    std::vector<Warning> warnings() const override { return source_->warnings(); }

    int read(AudioView out) override {
        const FieldShape own = source_->shape();
        const int pair = std::min(own.headLockedChannels(), shape_.headLockedChannels());
        silence(out);
        int done = 0;
        while (const int count =
                   source_->read(block_.view().first(std::min(kBlockFrames, out.frames() - done)))) {
            const ConstAudioView block = block_.view().first(count);
            copy(block.channelRange(0, std::min(own.fieldChannels(), shape_.fieldChannels())),
                 out.from(done));
            copy(block.channelRange(own.fieldChannels(), pair),
                 out.from(done).channelRange(shape_.fieldChannels(), pair));
            done += count;
        }
        return done;
    }

private:
    static constexpr int kBlockFrames = 1024;

    std::unique_ptr<FieldSource> source_;
    FieldShape shape_;
    AudioBuffer block_;
};

inline std::unique_ptr<FieldSource> inShape(std::unique_ptr<FieldSource> source, FieldShape shape) {
    if (source->shape() == shape) {
        return source;
    }
    return std::make_unique<ReshapedSource>(std::move(source), shape);
}

} // namespace periphon
