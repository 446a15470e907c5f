#include "engine/playback/chain.h"

#include "engine/dsp/fade.h"

namespace periphon {
namespace {

constexpr int kBlockFrames = 256;

} // namespace

Chain::Chain(FieldShape shape, int sampleRate, std::unique_ptr<BinauralDecoder> decoder)
    : shape_(shape), fadeFrames_(4 * fadeFrames(sampleRate)), rotator_(shape.order, sampleRate),
      turned_(shape.fieldChannels(), kBlockFrames), decoder_(std::move(decoder)),
      incomingEars_(2, kBlockFrames) {}

void Chain::look(const Orientation& head) {
    if (started_) {
        rotator_.glideTo(head.inverse());
    } else {
        rotator_.jumpTo(head.inverse());
    }
}

void Chain::process(ConstAudioView in, AudioView ears) {
    started_ = true;
    for (int done = 0; done < in.frames(); done += kBlockFrames) {
        const int count = std::min(kBlockFrames, in.frames() - done);
        const ConstAudioView block = in.slice(done, count);
        const ConstAudioView headLocked =
            block.channelRange(shape_.fieldChannels(), shape_.headLockedChannels());
        const AudioView turned = turned_.view().first(count);
        rotator_.process(block, turned);
        decoder_->process(turned, headLocked, ears.slice(done, count));

        if (!incoming_ && decoders_.hasOffer()) {
            incoming_ = decoders_.take();
            fadePosition_ = incoming_ ? -incoming_->memoryFrames() : 0;
        }
        if (incoming_) {
            crossFade(turned, headLocked, ears.slice(done, count));
        }
    }
}

void Chain::crossFade(ConstAudioView field, ConstAudioView headLocked, AudioView ears) {
    const AudioView incoming = incomingEars_.view().first(ears.frames());
    incoming_->process(field, headLocked, incoming);
    for (int frame = 0; frame < ears.frames(); ++frame) {
        const float share =
            smoothStep(std::clamp(static_cast<float>(++fadePosition_) / fadeFrames_, 0.0F, 1.0F));
        for (int ear = 0; ear < 2; ++ear) {
            ears.channel(ear)[frame] += share * (incoming.channel(ear)[frame] - ears.channel(ear)[frame]);
        }
    }
    if (fadePosition_ >= fadeFrames_) {
        decoders_.retire(std::exchange(decoder_, std::move(incoming_)));
    }
}

} // namespace periphon
