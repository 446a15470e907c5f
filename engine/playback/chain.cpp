#include "engine/playback/chain.h"

#include "engine/dsp/fade.h"

#include <utility>

namespace periphon {
namespace {

constexpr int kBlockFrames = Decoder::kMaxBlockFrames;

} // namespace

Chain::Chain(FieldShape shape, int sampleRate, std::unique_ptr<Decoder> decoder)
    : shape_(shape), fadeFrames_(4 * fadeFrames(sampleRate)), rotator_(shape.order, sampleRate),
      turned_(shape.fieldChannels(), kBlockFrames), decoder_(std::move(decoder)),
      incomingOut_(decoder_->outputs(), kBlockFrames) {}

void Chain::look(const Orientation& head) {
    if (started_) {
        rotator_.glideTo(head.inverse());
    } else {
        rotator_.jumpTo(head.inverse());
    }
}

void Chain::process(ConstAudioView in, AudioView out) {
    started_ = true;
    for (int done = 0; done < in.frames(); done += kBlockFrames) {
        const int count = std::min(kBlockFrames, in.frames() - done);
        const ConstAudioView block = in.slice(done, count);
        const ConstAudioView headLocked =
            block.channelRange(shape_.fieldChannels(), shape_.headLockedChannels());
        const AudioView turned = turned_.view().first(count);
        rotator_.process(block, turned);
        decoder_->process(turned, headLocked, out.slice(done, count));

        if (!incoming_ && decoders_.hasOffer()) {
            incoming_ = decoders_.take();
            fadePosition_ = incoming_ ? -incoming_->memoryFrames() : 0;
        }
        if (incoming_) {
            crossFade(turned, headLocked, out.slice(done, count));
        }
    }
}

void Chain::crossFade(ConstAudioView field, ConstAudioView headLocked, AudioView out) {
    const AudioView incoming = incomingOut_.view().first(out.frames());
    incoming_->process(field, headLocked, incoming);
    for (int frame = 0; frame < out.frames(); ++frame) {
        const float share =
            smoothStep(std::clamp(static_cast<float>(++fadePosition_) / fadeFrames_, 0.0F, 1.0F));
        for (int channel = 0; channel < out.channels(); ++channel) {
            out.channel(channel)[frame] +=
                share * (incoming.channel(channel)[frame] - out.channel(channel)[frame]);
        }
    }
    if (fadePosition_ >= fadeFrames_) {
        decoders_.retire(std::exchange(decoder_, std::move(incoming_)));
    }
}

} // namespace periphon
