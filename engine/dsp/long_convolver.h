#pragma once

#include "engine/dsp/partition_stage.h"

#include <array>
#include <atomic>
#include <optional>
#include <thread>

namespace periphon {

/// Convolves each channel with a long filter of its own, with no delay, in blocks of any size.
///
/// The start of the filters goes in short partitions and the next part in longer ones, both in the caller's
/// thread. The tail goes in partitions longer still, whose results are not needed until a whole one later, so
/// another thread can work them out meanwhile.
class LongConvolver {
public:
    enum class Pace {
        Live,   ///< the tail has a thread of its own, and is skipped whenever that thread is late
        Offline ///< the caller does all the work, at any speed
    };

    LongConvolver(ConstAudioView filters, Pace pace);
    ~LongConvolver();
    LongConvolver(const LongConvolver&) = delete;
    LongConvolver& operator=(const LongConvolver&) = delete;

    /// Audio thread. `in` may be `out`.
    void process(ConstAudioView in, AudioView out);
    /// Clears all past input. Offline only.
    void clear();
    /// How many partitions of the tail have been left out. Any thread.
    int lateCount() const { return lateCount_; }

private:
    static constexpr int kSlots = 4;

    /// One partition of the tail's input, and then of its output. Numbers count partitions from the start.
    struct Slot {
        AudioBuffer sound;
        std::atomic<std::int64_t> asked = -1;
        std::atomic<std::int64_t> done = -1;
    };

    void passTail(ConstAudioView in, AudioView out);
    void workOnTail();

    int silentLimit_;
    int silentFrames_;
    PartitionStage head_;
    AudioBuffer input_;
    std::optional<PartitionStage> middle_;
    AudioBuffer middleOut_;

    std::array<Slot, kSlots> slots_;
    Slot* filling_ = nullptr;
    const Slot* playing_ = nullptr;
    int tailFilled_ = 0;
    std::atomic<std::int64_t> partitionsIn_ = 0;
    std::atomic<int> lateCount_ = 0;

    // The tail's thread's own.
    std::optional<PartitionStage> tail_;
    AudioBuffer spare_;
    std::int64_t partitionsDone_ = 0;
    std::atomic<bool> stopping_ = false;
    std::thread thread_;
};

} // namespace periphon
