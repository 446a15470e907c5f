#pragma once

#include "engine/sphere/field_source.h"

#include <memory>

namespace periphon {

/// For sound that is written to a file or measured. Playback continues with silence when a file is
/// overwritten. That silence must not be delivered, so this `read` throws InputError instead.
class UnbrokenSource final : public FieldSource {
public:
    explicit UnbrokenSource(std::unique_ptr<FieldSource> source) : source_(std::move(source)) {}

    FieldShape shape() const override { return source_->shape(); }
    int channels() const override { return source_->channels(); }
    int sampleRate() const override { return source_->sampleRate(); }
    void seek(std::int64_t frame) override { source_->seek(frame); }
    std::vector<Warning> warnings() const override { return source_->warnings(); }

    int read(AudioView out) override {
        const int count = source_->read(out);
        for (const Warning& warning : warnings()) {
            if (warning.code == "being-replaced") {
                throw InputError(warning.message + " Try again then.");
            }
        }
        return count;
    }

private:
    std::unique_ptr<FieldSource> source_;
};

} // namespace periphon
