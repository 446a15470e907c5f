#pragma once

#include "engine/dsp/audio_buffer.h"
#include "engine/dsp/fft.h"

namespace periphon {

/// Convolves each channel with a filter of its own, by overlap-save in partitions of one size. Only its
/// construction allocates.
class PartitionStage {
public:
    /// `frames` is a power of two, 32 or more.
    PartitionStage(ConstAudioView filters, int frames);

    /// How much of the present partition has come.
    int filled() const { return filled_; }

    /// Goes no further than the end of the present partition.
    void append(ConstAudioView in);
    /// Gives the result for the last `out.frames()` that were appended, and moves on if the partition is
    /// full.
    void convolve(AudioView out);
    void clear();

private:
    int frames_;
    int bins_; // with padding
    int partitions_;
    RealFft fft_;
    AudioBuffer window_; // the last partition, then the present one
    Spectrum spectra_;   // for each channel, a ring of partitions
    Spectrum filters_;
    std::vector<const Complex*> terms_;
    Spectrum sum_;
    AlignedVector<float> result_;
    int newest_ = 0;
    int filled_ = 0;
};

} // namespace periphon
