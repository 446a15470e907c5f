#pragma once

#include "engine/sphere/field_source.h"

#include <memory>

namespace periphon {

/// The base of a source that changes the sound of another source. What it does not override is passed on.
class SourceFilter : public FieldSource {
public:
    explicit SourceFilter(std::unique_ptr<FieldSource> source) : source_(std::move(source)) {}

    FieldShape shape() const override { return source_->shape(); }
    int channels() const override { return source_->channels(); }
    int sampleRate() const override { return source_->sampleRate(); }
    void seek(std::int64_t frame) override { source_->seek(frame); }
    std::vector<Warning> warnings() const override { return source_->warnings(); }

protected:
    FieldSource& source() const { return *source_; }

private:
    std::unique_ptr<FieldSource> source_;
};

/// The base of a filter that works on whole blocks, from the start of the sound to its end. It cannot seek.
class BlockFilter : public SourceFilter {
public:
    using SourceFilter::SourceFilter;

    void seek(std::int64_t /*frame*/) final { throw std::logic_error("This source cannot seek."); }
    int read(AudioView out) final {
        int done = 0;
        while (done < out.frames() && (ready_.frames() > 0 || (ready_ = nextBlock()).frames() > 0)) {
            const int count = std::min(ready_.frames(), out.frames() - done);
            copy(ready_.first(count), out.from(done));
            ready_ = ready_.from(count);
            done += count;
        }
        return done;
    }

protected:
    /// The block stays valid until the next call. It is empty only at the end, and from then on.
    virtual ConstAudioView nextBlock() = 0;

private:
    ConstAudioView ready_;
};

} // namespace periphon
