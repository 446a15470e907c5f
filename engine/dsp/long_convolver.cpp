#include "engine/dsp/long_convolver.h"

#include "engine/dsp/levels.h"
#include "engine/platform/realtime.h"

namespace periphon {
namespace {

constexpr int kHeadFrames = 128;
constexpr int kMiddleFrames = 1024;
constexpr int kTailFrames =
    8192; // twice the largest buffer, which the audio thread works through in one burst
constexpr int kTailStart = 2 * kTailFrames;

ConstAudioView between(ConstAudioView filters, int first, int end) {
    return filters.slice(first, std::min(end, filters.frames()) - first);
}

void add(ConstAudioView from, AudioView to) {
    for (int channel = 0; channel < to.channels(); ++channel) {
        addScaled(from.channel(channel), 1, to.channel(channel));
    }
}

} // namespace

LongConvolver::LongConvolver(ConstAudioView filters, Pace pace)
    : silentLimit_(filters.frames() + 2 * kTailStart), silentFrames_(silentLimit_),
      head_(between(filters, 0, kMiddleFrames), kHeadFrames), input_(filters.channels(), kHeadFrames) {
    if (filters.frames() > kMiddleFrames) {
        middle_.emplace(between(filters, kMiddleFrames, kTailStart), kMiddleFrames);
        middleOut_ = AudioBuffer(filters.channels(), kMiddleFrames);
    }
    if (filters.frames() <= kTailStart) {
        return;
    }
    tail_.emplace(filters.from(kTailStart), kTailFrames);
    spare_ = AudioBuffer(filters.channels(), kTailFrames);
    for (Slot& slot : slots_) {
        slot.sound = spare_;
    }
    if (pace == Pace::Live) {
        thread_ = std::thread([this] {
            nameThisThread("sound tail");
            const ScopedNoDenormals noDenormals;
            for (; !stopping_; std::this_thread::sleep_for(std::chrono::milliseconds(8))) {
                workOnTail(); // the audio thread may not signal, so this polls
            }
        });
    }
}

LongConvolver::~LongConvolver() {
    stopping_ = true;
    if (thread_.joinable()) {
        thread_.join();
    }
}

void LongConvolver::clear() {
    if (silentFrames_ >= silentLimit_) {
        return;
    }
    silentFrames_ = silentLimit_;
    head_.clear();
    if (middle_) {
        middle_->clear();
        silence(middleOut_.view());
    }
    if (tail_) {
        tail_->clear();
        for (Slot& slot : slots_) {
            silence(slot.sound.view());
        }
        tailFilled_ = 0;
    }
}

void LongConvolver::process(ConstAudioView in, AudioView out) {
    for (int done = 0; done < in.frames();) {
        const int count = std::min(kHeadFrames - head_.filled(), in.frames() - done);
        const AudioView input = input_.view().first(count);
        const AudioView result = out.slice(done, count);
        copy(in.slice(done, count), input);
        done += count;
        // Once the last sound has died away there is nothing to do. Work is skipped only in whole partitions.
        silentFrames_ = peakOf(input) > 0 ? 0 : std::min(silentLimit_, silentFrames_ + count);
        if (silentFrames_ == silentLimit_ && head_.filled() == 0 && count == kHeadFrames) {
            silence(result);
            continue;
        }
        head_.append(input);
        head_.convolve(result);
        if (middle_) {
            add(middleOut_.view().slice(middle_->filled(), count), result);
            middle_->append(input);
            if (middle_->filled() == kMiddleFrames) {
                middle_->convolve(middleOut_.view());
            }
        }
        if (tail_) {
            passTail(input, result);
        }
    }
}

void LongConvolver::passTail(ConstAudioView in, AudioView out) {
    const std::int64_t partition = partitionsIn_;
    if (tailFilled_ == 0) {
        Slot& next = slots_[partition % kSlots];
        const Slot& due = slots_[(partition + kSlots - 2) % kSlots];
        filling_ = next.done == next.asked ? &next : nullptr;
        playing_ = partition >= 2 && due.done == partition - 2 ? &due : nullptr;
        lateCount_ += partition >= 2 && playing_ == nullptr ? 1 : 0;
    }
    if (filling_ != nullptr) {
        copy(in, filling_->sound.view().from(tailFilled_));
    }
    if (playing_ != nullptr) {
        add(playing_->sound.view().slice(tailFilled_, in.frames()), out);
    }
    tailFilled_ = (tailFilled_ + in.frames()) % kTailFrames;
    if (tailFilled_ == 0) {
        if (filling_ != nullptr) {
            filling_->asked = partition;
        }
        ++partitionsIn_;
        if (!thread_.joinable()) {
            workOnTail();
        }
    }
}

void LongConvolver::workOnTail() {
    for (; partitionsDone_ < partitionsIn_ && !stopping_; ++partitionsDone_) {
        Slot& slot = slots_[partitionsDone_ % kSlots];
        const bool wasFilled = slot.asked == partitionsDone_;
        const AudioView sound = (wasFilled ? slot.sound : spare_).view();
        if (!wasFilled) {
            silence(sound);
        }
        tail_->append(sound);
        tail_->convolve(sound);
        if (wasFilled) {
            slot.done = partitionsDone_;
        }
    }
}

} // namespace periphon
