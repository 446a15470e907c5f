// Planar float sound. The same types carry matrices, a "channel" to a row.
#pragma once

#include <algorithm>
#include <cstddef>
#include <new>
#include <span>
#include <vector>

namespace periphon {

/// The most that a stage of the live chain takes at once.
constexpr int kMaxBlockFrames = 256;

/// Aligns to a cache line, which also suits every vector unit and FFTW.
template <typename T>
struct AlignedAllocator {
    using value_type = T;
    static constexpr std::align_val_t kAlignment{64};

    AlignedAllocator() = default;
    template <typename Other>
    explicit AlignedAllocator(const AlignedAllocator<Other>& /*other*/) {}
    T* allocate(std::size_t count) { return static_cast<T*>(::operator new(count * sizeof(T), kAlignment)); }
    void deallocate(T* memory, std::size_t /*count*/) { ::operator delete(memory, kAlignment); }
    bool operator==(const AlignedAllocator&) const = default;
};

template <typename T>
using AlignedVector = std::vector<T, AlignedAllocator<T>>;

/// Some channels and frames of a buffer that lives elsewhere.
template <typename Sample>
class BasicAudioView {
public:
    BasicAudioView() = default;
    BasicAudioView(Sample* data, int channels, int frames, std::ptrdiff_t stride)
        : data_(data), channels_(channels), frames_(frames), stride_(stride) {}
    operator BasicAudioView<const Sample>() const { return {data_, channels_, frames_, stride_}; }

    int channels() const { return channels_; }
    int frames() const { return frames_; }
    Sample* data() const { return data_; }
    std::ptrdiff_t stride() const { return stride_; }
    std::span<Sample> channel(int index) const {
        return {data_ + index * stride_, static_cast<std::size_t>(frames_)};
    }

    BasicAudioView slice(int firstFrame, int count) const {
        return {data_ + firstFrame, channels_, count, stride_};
    }
    BasicAudioView first(int count) const { return slice(0, count); }
    BasicAudioView from(int firstFrame) const { return slice(firstFrame, frames_ - firstFrame); }
    BasicAudioView channelRange(int firstChannel, int count) const {
        return {data_ + firstChannel * stride_, count, frames_, stride_};
    }

private:
    Sample* data_ = nullptr;
    int channels_ = 0;
    int frames_ = 0;
    std::ptrdiff_t stride_ = 0;
};

using AudioView = BasicAudioView<float>;
using ConstAudioView = BasicAudioView<const float>;

/// Starts as silence.
class AudioBuffer {
public:
    AudioBuffer() = default;
    AudioBuffer(int channels, int frames)
        : channels_(channels), frames_(frames), stride_((frames + 15) / 16 * 16),
          samples_(channels * stride_) {}

    int channels() const { return channels_; }
    int frames() const { return frames_; }
    AudioView view() { return {samples_.data(), channels_, frames_, stride_}; }
    ConstAudioView view() const { return {samples_.data(), channels_, frames_, stride_}; }
    std::span<float> channel(int index) { return view().channel(index); }
    std::span<const float> channel(int index) const { return view().channel(index); }

private:
    int channels_ = 0;
    int frames_ = 0;
    std::ptrdiff_t stride_ = 0;
    AlignedVector<float> samples_;
};

/// Copies all of `from` to the start of `to`. They may overlap if `to` starts earlier.
inline void copy(ConstAudioView from, AudioView to) {
    for (int channel = 0; channel < from.channels(); ++channel) {
        std::ranges::copy(from.channel(channel), to.channel(channel).begin());
    }
}

inline void silence(AudioView sound) {
    for (int channel = 0; channel < sound.channels(); ++channel) {
        std::ranges::fill(sound.channel(channel), 0.0F);
    }
}

inline void addScaled(std::span<const float> from, float gain, std::span<float> to) {
    for (std::size_t frame = 0; frame < from.size(); ++frame) {
        to[frame] += gain * from[frame];
    }
}

inline void interleave(ConstAudioView from, std::span<float> to) {
    constexpr int kTileFrames = 64; // so that what is written stays in the nearest cache
    for (int first = 0; first < from.frames(); first += kTileFrames) {
        const int end = std::min(first + kTileFrames, from.frames());
        for (int channel = 0; channel < from.channels(); ++channel) {
            for (int frame = first; frame < end; ++frame) {
                to[frame * from.channels() + channel] = from.channel(channel)[frame];
            }
        }
    }
}

} // namespace periphon
