#include "engine/decode/virtual_speakers.h"

#include "engine/sphere/harmonics.h"

namespace periphon {

VirtualSpeakers::VirtualSpeakers(const SpeakerRig& rig, std::unique_ptr<Decoder> speakers, int order,
                                 std::unique_ptr<Decoder> ears)
    : speakers_(std::move(speakers)),
      ears_(std::move(ears)), encoding_{speakers_->outputs(), channelsOfOrder(order)},
      feeds_(encoding_.inputs, kMaxBlockFrames), waves_(encoding_.outputs, kMaxBlockFrames) {
    if (!rig.hasDirections()) {
        throw InputError('"' + rig.name +
                         "\" does not say where its speakers stand, so they cannot be heard on headphones.");
    }
    for (int index = 0; index < encoding_.inputs; ++index) {
        const auto gains =
            harmonics(order, rig.speakers.at(index).direction.value_or(Direction()).unitVector());
        for (int acn = 0; acn < encoding_.outputs; ++acn) {
            if (std::abs(gains.at(acn)) > 1e-9) {
                encoding_.routes.push_back({index, acn, gains.at(acn)});
            }
        }
    }
}

void VirtualSpeakers::process(ConstAudioView field, ConstAudioView headLocked, AudioView out) {
    const AudioView feeds = feeds_.view().first(out.frames());
    const AudioView waves = waves_.view().first(out.frames());
    speakers_->process(field, headLocked, feeds);
    encoding_.apply(feeds, waves);
    ears_->process(waves, {}, out);
}

} // namespace periphon
