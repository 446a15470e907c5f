#include "engine/playback/listening_aids.h"

namespace periphon {

Sharpening::Sharpening(int order, int sharpOrder, int sampleRate, std::unique_ptr<Decoder> linear,
                       std::unique_ptr<Decoder> sharp)
    : sharpener(order, sharpOrder, sampleRate), rotator(sharpOrder, sampleRate),
      linearDecoder(std::move(linear)), decoder(std::move(sharp)), loudness(decoder->outputs(), sampleRate) {}

ListeningAids::ListeningAids(FieldShape shape, int sampleRate, int outputs)
    : sampleRate_(sampleRate), fadeFrames_(4 * fadeFrames(sampleRate)), sharpening_(fadeFrames_),
      room_(fadeFrames_), emphasis_({kMaxOrder}, sampleRate), sound_(shape.channels(), kMaxBlockFrames),
      late_(sound_), past_(shape.channels(), Sharpener::delayFramesAt(sampleRate)),
      waves_(kMaxFieldChannels, kMaxBlockFrames), turned_(waves_), sharpOut_(outputs, kMaxBlockFrames),
      linearOut_(sharpOut_) {}

void ListeningAids::sharpen(std::unique_ptr<Sharpening> sharpening) {
    isAskedToSharpen_ = sharpening != nullptr;
    const int ringing = sharpening ? std::min(sharpening->decoder->memoryFrames(), sampleRate_ / 4) : 0;
    sharpening_.change(std::move(sharpening), {2 * past_.frames() + fadeFrames_, ringing});
}

void ListeningAids::emphasise(EmphasisSettings settings) {
    settings.order = kMaxOrder;
    emphasis_.change(settings);
}

void ListeningAids::collectGarbage() {
    sharpening_.collectGarbage();
    room_.collectGarbage();
    emphasis_.collectGarbage();
}

void ListeningAids::delay(AudioView sound) {
    const AudioView late = late_.view().first(sound.frames());
    for (int done = 0; done < sound.frames();) {
        const int count = std::min(sound.frames() - done, past_.frames() - nextInPast_);
        copy(past_.view().slice(nextInPast_, count), late.from(done));
        copy(sound.slice(done, count), past_.view().from(nextInPast_));
        nextInPast_ = (nextInPast_ + count) % past_.frames();
        done += count;
    }
    if (delayFade_ < fadeFrames_) {
        crossFade(late, sound, delayFade_, fadeFrames_);
    } else {
        copy(late, sound);
    }
}

ConstAudioView ListeningAids::prepare(ConstAudioView in) {
    running_ = sharpening_.advance(in.frames());
    ListeningRoom* room = room_.advance(in.frames());
    const std::optional<std::int64_t> position = std::exchange(position_, std::nullopt);
    if (running_ != nullptr && !std::exchange(isDelaying_, true)) {
        delayFade_ = hasStarted_ ? -past_.frames() : fadeFrames_;
    }
    if (!std::exchange(hasStarted_, true) && room != nullptr) {
        room->openAtOnce();
    }
    if (!isDelaying_ && room == nullptr) {
        return in;
    }
    const AudioView sound = sound_.view().first(in.frames());
    copy(in.channelRange(0, sound.channels()), sound);
    if (isDelaying_) {
        delay(sound);
    }
    if (room != nullptr) {
        const AudioView wet = room->reverbOf(sound.channel(0));
        room_.applyFade(wet);
        for (int acn = 0; acn < wet.channels(); ++acn) {
            addScaled(wet.channel(acn), 1, sound.channel(acn));
        }
    }
    if (running_ != nullptr) {
        Sharpener& sharpener = running_->sharpener;
        const AudioView waves = waves_.view().first(in.frames()).channelRange(0, sharpener.channels());
        if (position) {
            sharpener.setPosition(*position);
            running_->loudness.setPosition(*position);
        }
        sharpener.process(in, waves);
        sharpening_.applyFade(waves);
        for (int acn = 0; acn < channelsOfOrder(sharpener.order()); ++acn) {
            addScaled(waves.channel(acn), -1, sound.channel(acn));
        }
    }
    return sound;
}

void ListeningAids::addWaves(const Orientation& turn, AudioView out) {
    if (running_ == nullptr) {
        return;
    }
    std::exchange(running_->isAimed, true) ? running_->rotator.glideTo(turn) : running_->rotator.jumpTo(turn);
    const int channels = running_->sharpener.channels();
    const AudioView turned = turned_.view().first(out.frames());
    const AudioView sharp = sharpOut_.view().first(out.frames());
    const AudioView linear = linearOut_.view().first(out.frames());
    running_->rotator.process(waves_.view().first(out.frames()), turned);
    silence(turned.channelRange(channels, kMaxFieldChannels - channels));
    emphasis_.process(turned);
    running_->decoder->process(turned, turned.channelRange(0, 0), sharp);
    running_->linearDecoder->process(turned, turned.channelRange(0, 0), linear);
    running_->loudness.add(sharp, linear, out);
}

} // namespace periphon
