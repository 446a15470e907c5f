#pragma once

#include "engine/media/field_source.h"

namespace periphon {

/// The channels of a recording that the audio callback fills, from a live input or from a `Picker`. There is
/// nothing in them to read ahead.
class CallbackChannels final : public FieldSource {
public:
    CallbackChannels(FieldShape shape, int sampleRate) : shape_(shape), sampleRate_(sampleRate) {}

    FieldShape shape() const override { return shape_; }
    int sampleRate() const override { return sampleRate_; }
    int read(AudioView /*out*/) override { return 0; }
    void seek(std::int64_t /*frame*/) override {}

private:
    FieldShape shape_;
    int sampleRate_;
};

} // namespace periphon
