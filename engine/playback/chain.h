#pragma once

#include "engine/decode/binaural_decoder.h"
#include "engine/media/field_source.h"
#include "engine/playback/handover.h"
#include "engine/sphere/rotator.h"

namespace periphon {

/// From the field to the ears: head rotation, then the decoder. It serves the device, `render` and the
/// tests alike, in blocks of any size with the same result.
class Chain {
public:
    Chain(FieldShape shape, int sampleRate, std::unique_ptr<BinauralDecoder> decoder);

    /// Control thread. The new decoder is cross-faded in.
    void changeDecoder(std::unique_ptr<BinauralDecoder> decoder) { decoders_.offer(std::move(decoder)); }
    void collectGarbage() { decoders_.collect(); }

    /// Audio thread, like all below. Before any sound has passed, it takes effect with no glide.
    void look(const Orientation& head);
    /// `in` has the channels of the shape, `ears` two.
    void process(ConstAudioView in, AudioView ears);
    int delayFrames() const { return decoder_->delayFrames(); }

private:
    void crossFade(ConstAudioView field, ConstAudioView headLocked, AudioView ears);

    FieldShape shape_;
    int fadeFrames_;
    Rotator rotator_;
    bool started_ = false;
    AudioBuffer turned_;
    std::unique_ptr<BinauralDecoder> decoder_;
    Handover<BinauralDecoder> decoders_;
    std::unique_ptr<BinauralDecoder> incoming_;
    AudioBuffer incomingEars_;
    int fadePosition_ = 0; // negative while the incoming decoder fills up
};

} // namespace periphon
