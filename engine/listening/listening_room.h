// A room round a headphone listener, so that the sound lies outside the head.
#pragma once

#include "engine/dsp/fade.h"
#include "engine/room/reverb.h"

namespace periphon {

inline constexpr std::array kListeningRooms{BuiltInRoom{"control-room", 0.22, {6.2, 4.8, 3}},
                                            BuiltInRoom{"living-room", 0.4, {5.6, 4.3, 2.6}},
                                            BuiltInRoom{"cinema", 0.55, {15, 9.5, 5.4}}};

/// Gives the room's reverb for a field, as a field, with none of the direct sound.
class ListeningRoom {
public:
    /// The most that keeps the loudness within 0.5 LU, with the direct sound left alone.
    static constexpr double kFullAmountDecibels = -12.5;

    /// `amount` runs from 0 to 1.
    ListeningRoom(const Room& room, double amount, int order, int sampleRate, LongConvolver::Pace pace);

    /// Audio thread; up to `kMaxBlockFrames`. The result is valid until the next call.
    AudioView reverbOf(std::span<const float> pressure);
    /// Skips the fade-in of the input, which otherwise keeps the room from echoing a click. For use before
    /// any sound.
    void openAtOnce() { entry_.openAtOnce(); }

private:
    Reverb reverb_;
    float gain_;
    Fade entry_;
    AudioBuffer sends_{kBeams, kMaxBlockFrames};
    AudioBuffer wet_;
};

} // namespace periphon
