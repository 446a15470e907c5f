#pragma once

#include "engine/dsp/history.h"

namespace periphon {

/// One of a few short filters, or none, applied alike to every channel. A change is cross-faded.
class FieldEq {
public:
    /// `filters` has a channel for each. They are chosen by number, from 1; any other number means none.
    FieldEq(int channels, int sampleRate, ConstAudioView filters, int chosen);

    /// Audio thread.
    void process(AudioView sound, int chosen);

private:
    void filter(int number, AudioView out) const;

    AudioBuffer reversed_;
    History history_;
    AudioBuffer outgoing_;
    int fadeFrames_;
    int fadeLeft_ = 0;
    int before_;
    int chosen_;
};

} // namespace periphon
