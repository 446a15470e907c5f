#pragma once

#include "engine/decode/decoder.h"
#include "engine/decode/speaker_rig.h"

#include <memory>

namespace periphon {

/// Speakers on headphones. Each speaker's feed becomes a plane wave from that speaker's direction, which a
/// binaural decoder of a high order then plays. A subwoofer stands in front.
class VirtualSpeakers final : public Decoder {
public:
    /// `speakers` has an output for each speaker of the rig, and `ears` takes a field of `order`. Throws
    /// InputError if the rig does not say where its speakers stand.
    VirtualSpeakers(const SpeakerRig& rig, std::unique_ptr<Decoder> speakers, int order,
                    std::unique_ptr<Decoder> ears);

    int outputs() const override { return 2; }
    int delayFrames() const override { return speakers_->delayFrames() + ears_->delayFrames(); }
    int memoryFrames() const override { return speakers_->memoryFrames() + ears_->memoryFrames(); }
    void process(ConstAudioView field, ConstAudioView headLocked, AudioView out) override;

private:
    std::unique_ptr<Decoder> speakers_;
    std::unique_ptr<Decoder> ears_;
    ChannelMix encoding_;
    AudioBuffer feeds_;
    AudioBuffer waves_;
};

} // namespace periphon
