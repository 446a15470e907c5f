#pragma once

#include "engine/base/play_position.h"
#include "engine/dsp/audio_buffer.h"

#include <atomic>
#include <cmath>

namespace periphon {

/// The last moments of a live input. One thread writes, any number read, and none waits; a reader must itself
/// keep within `kFrames` of the writer.
class InputRing {
public:
    static constexpr int kFrames = 1 << 15;
    static constexpr int kLongestRead = 192;
    static constexpr int kUsualRate = 48000; ///< until the input has told its own

    explicit InputRing(int channels) : frames_(kFrames + kLongestRead, channels) {}

    int channels() const { return frames_.frames(); }
    int sampleRate() const { return sampleRate_; }
    void setSampleRate(int rate) { sampleRate_ = rate; }

    /// On the input's audio thread. `sample(frame, channel)` gives each value.
    template <typename Sample>
    void write(int count, Sample sample) {
        constexpr float kFarBeyondFullScale = 1000;
        const std::int64_t first = written_;
        for (int frame = 0; frame < count; ++frame) {
            const auto row = static_cast<int>((first + frame) % kFrames);
            for (int channel = 0; channel < channels(); ++channel) {
                const float value = sample(frame, channel);
                frames_.channel(row)[channel] = std::abs(value) < kFarBeyondFullScale ? value : 0;
            }
            if (row < kLongestRead) { // again past the end, so that no read has to wrap
                std::ranges::copy(frames_.channel(row), frames_.channel(kFrames + row).begin());
            }
        }
        origin_ = after(Clock::now(), -static_cast<double>(first) / sampleRate_);
        burst_ = count;
        written_ = first + count;
    }

    std::int64_t written() const { return written_; }
    /// How many frames came together last.
    int burst() const { return burst_; }
    /// When a frame arrived. The frames of a burst count as spread out from the burst's arrival.
    Clock::time_point timeOf(double frame) const { return after(origin_, frame / sampleRate_); }
    /// A row for each frame. The rows are padded with silence to whole vectors.
    ConstAudioView read(std::int64_t first, int count) const {
        const ConstAudioView rows = frames_.view().channelRange(static_cast<int>(first % kFrames), count);
        return {rows.data(), count, static_cast<int>(rows.stride()), rows.stride()};
    }

private:
    AudioBuffer frames_;
    std::atomic<int> sampleRate_ = kUsualRate;
    std::atomic<int> burst_ = 0;
    std::atomic<std::int64_t> written_ = 0;
    std::atomic<Clock::time_point> origin_{};
};

} // namespace periphon
