#include "engine/measure/tap.h"

#include "engine/dsp/levels.h"

namespace periphon {
namespace {

constexpr int kBlockCount = 64; // of at least 10 ms each

} // namespace

Tap::Tap(FieldShape mixShape, int rate, int outputCount)
    : shape(mixShape), sampleRate(rate), outputs(outputCount),
      blocks_(kBlockCount, {AudioBuffer(shape.channels(), rate / 100 + kMaxBlockFrames)}),
      filled_(kBlockCount), free_(kBlockCount) {
    for (Block& block : blocks_) {
        free_.enqueue(&block);
    }
}

void Tap::write(ConstAudioView mix, Mixer::Limiting limiting, ConstAudioView out, bool isPlaying,
                Clock::time_point heardAt) {
    if (filling_ == nullptr) {
        if (!isOpen_ || !free_.try_dequeue(filling_)) {
            return;
        }
        *filling_ = {std::move(filling_->sound), 0, heardAt};
    }
    Block& block = *filling_;
    copy(mix, block.sound.view().from(block.frames));
    block.frames += mix.frames();
    block.isPlaying = block.isPlaying || isPlaying;
    block.limiting = {std::max(block.limiting.inputPeak, limiting.inputPeak),
                      std::min(block.limiting.lowestGain, limiting.lowestGain)};
    for (int output = 0; output < out.channels(); ++output) {
        block.outputPeaks[output] = std::max(block.outputPeaks[output], peakOf(out.channel(output)));
    }
    if (block.frames + kMaxBlockFrames > block.sound.frames()) {
        filled_.try_enqueue(std::exchange(filling_, nullptr));
    }
}

const Tap::Block* Tap::front() {
    Block** block = filled_.peek();
    return block != nullptr ? *block : nullptr;
}

void Tap::pop() {
    if (Block* block = nullptr; filled_.try_dequeue(block)) {
        free_.try_enqueue(block);
    }
}

} // namespace periphon
