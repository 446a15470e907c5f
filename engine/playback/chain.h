#pragma once

#include "engine/base/handover.h"
#include "engine/decode/decoder.h"
#include "engine/playback/emphasis.h"
#include "engine/playback/listening_aids.h"
#include "engine/sphere/field_source.h"
#include "engine/sphere/rotator.h"

namespace periphon {

/// From the field to ears or speakers: any listening aids, head rotation, solo and focus, then the decoder.
/// It serves the device, `render` and the tests alike, in blocks of any size with the same result.
class Chain {
public:
    Chain(FieldShape shape, int sampleRate, std::unique_ptr<Decoder> decoder);

    /// Control thread. The new decoder, which has as many outputs, is cross-faded in.
    void changeDecoder(std::unique_ptr<Decoder> decoder) { decoders_.offer(std::move(decoder)); }
    void emphasise(const EmphasisSettings& settings) {
        emphasis_.change(settings);
        aids_.emphasise(settings);
    }
    /// They are for no higher order than the shape's, and fade in and out.
    ListeningAids& aids() { return aids_; }
    void collectGarbage() {
        decoders_.collect();
        emphasis_.collectGarbage();
        aids_.collectGarbage();
    }

    /// Audio thread, like all below. Before any sound has passed, it takes effect with no glide.
    void look(const Orientation& head);
    /// `in` has the channels of the shape, `out` the decoder's outputs.
    void process(ConstAudioView in, AudioView out);
    /// How often it is worth calling `look`, and how many frames later the field is turned that way.
    int lookEveryFrames() const { return rotator_.hopFrames(); }
    int lookLagFrames() const { return rotator_.lagFrames(); }
    int outputs() const { return incomingOut_.channels(); }
    int delayFrames() const { return decoder_->delayFrames(); }

private:
    void fadeToIncoming(ConstAudioView field, ConstAudioView headLocked, AudioView out);

    FieldShape shape_;
    int fadeFrames_;
    Rotator rotator_;
    bool started_ = false;
    AudioBuffer turned_;
    Emphasis emphasis_;
    std::unique_ptr<Decoder> decoder_;
    Handover<Decoder> decoders_;
    std::unique_ptr<Decoder> incoming_;
    AudioBuffer incomingOut_;
    int fadePosition_ = 0; // negative while the incoming decoder fills up
    Orientation turn_;
    ListeningAids aids_;
};

} // namespace periphon
