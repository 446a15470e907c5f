#pragma once

#include "engine/base/play_position.h"
#include "engine/base/wait_free_queue.h"
#include "engine/decode/decoder.h"
#include "engine/mix/mixer.h"

#include <atomic>

namespace periphon {

/// Carries the mix from the audio thread to the measuring thread. If that thread falls behind, blocks are
/// dropped.
class Tap {
public:
    struct Block {
        AudioBuffer sound;
        int frames = 0;
        Clock::time_point heardAt; ///< its start
        bool isPlaying = false;
        Mixer::Limiting limiting;
        std::array<float, Decoder::kMaxOutputs> outputPeaks{};
    };

    Tap(FieldShape mixShape, int rate, int outputCount);

    /// While nobody listens, it costs nothing.
    void setOpen(bool open) { isOpen_ = open; }

    /// Audio thread; up to `kMaxBlockFrames`.
    void write(ConstAudioView mix, Mixer::Limiting limiting, ConstAudioView out, bool isPlaying,
               Clock::time_point heardAt);

    /// Measuring thread. The oldest block, or null.
    const Block* front();
    void pop();

    const FieldShape shape;
    const int sampleRate;
    const int outputs;

private:
    std::vector<Block> blocks_;
    WaitFreeQueue<Block*> filled_;
    WaitFreeQueue<Block*> free_;
    std::atomic<bool> isOpen_ = false;
    Block* filling_ = nullptr; // the audio thread's own
};

} // namespace periphon
