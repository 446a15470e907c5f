#pragma once

#include "engine/mix/mixer.h"

namespace periphon {

/// A sound as it leaves the mix, with the mixer's delay taken out, so that it keeps its time and its length.
class MixedSource final : public FieldSource {
public:
    MixedSource(std::unique_ptr<FieldSource> source, std::unique_ptr<Mixer> mixer);

    FieldShape shape() const override { return mixer_->shape(); }
    int sampleRate() const override { return source_->sampleRate(); }
    int read(AudioView out) override;
    void seek(std::int64_t frame) override;
    std::vector<Warning> warnings() const override { return source_->warnings(); }

    void change(const MixSettings& settings) { mixer_->change(settings); }

private:
    void mixNext();

    std::unique_ptr<FieldSource> source_;
    std::unique_ptr<Mixer> mixer_;
    AudioBuffer unmixed_;
    AudioBuffer mixed_;
    ConstAudioView ready_;
    bool hasJumped_ = true;
    // Frames on the timeline.
    std::int64_t fed_ = 0;
    std::int64_t position_ = 0;
    std::int64_t end_ = INT64_MAX;
};

} // namespace periphon
