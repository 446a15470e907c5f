#pragma once

#include "engine/dsp/fft.h"

namespace periphon {

/// Filters many channels and sums them into two, by uniformly partitioned overlap-add, with no delay.
/// Blocks may have any size; a block that ends inside a partition costs as much as a whole one.
///
/// Two real channels a and b share one complex transform, and are never taken apart again:
/// a * g + b * h is the real part of (a + ib) * (g - ih).
class Convolver {
public:
    /// Some inputs, and a filter from each of them to each of one or two outputs.
    struct Route {
        std::vector<int> inputs;
        std::vector<int> outputs;
        std::vector<ConstAudioView> filters; ///< for each output; indexed by the input's channel
    };

    /// Outputs 0 and 1 are each in at most one route. `partitionFrames` is a power of two, 16 or more.
    Convolver(const std::vector<Route>& routes, int partitionFrames);

    /// Audio thread.
    void process(ConstAudioView in, AudioView out);

private:
    struct Stage {
        std::vector<int> inputs;
        std::vector<int> outputs;
        int pairs = 0;
        int partitions = 0;
        int newest = 0;   // the slot of `spectra` that the present partition goes to
        Spectrum spectra; // a ring of slots, each with a spectrum for every pair
        Spectrum filters;
        std::vector<const Complex*> terms; // into `spectra`: newest first, and twice round the ring
    };

    Stage makeStage(const Route& route) const;
    void transformInputs(Stage& stage, ConstAudioView partition);
    void processWithinPartition(ConstAudioView in, AudioView out);

    int partitionFrames_;
    Fft fft_;
    std::vector<Stage> stages_;
    AudioBuffer gathered_; // the partition so far, when it comes in pieces
    AudioBuffer overlap_;
    Spectrum packed_; // its second half stays zero
    std::array<Spectrum, 2> sums_;
    std::array<Spectrum, 2> results_;
    int filled_ = 0;
};

} // namespace periphon
