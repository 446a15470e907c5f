#pragma once

#include "engine/system/realtime.h"
#include "tests/support/signals.h"

#include <QtGlobal>
#include <atomic>
#include <portaudio.h>

namespace periphon::test {

/// The least that any program could do: a 200 Hz tone, with the player's buffers and priority.
class BareStream {
public:
    explicit BareStream(int queuedFrames = 512) {
        constexpr int kBufferFrames = 128;
        Pa_Initialize();
        const PaStreamParameters output{Pa_GetDefaultOutputDevice(), 2, paFloat32,
                                        static_cast<double>(queuedFrames) / kRate, nullptr};
        const ScopedRealtimePriority priority;
        if (Pa_OpenStream(&stream_, nullptr, &output, kRate, kBufferFrames, paNoFlag, play, this) !=
                paNoError ||
            Pa_StartStream(stream_) != paNoError) {
            qFatal("PortAudio does not start");
        }
    }
    ~BareStream() {
        Pa_CloseStream(stream_);
        Pa_Terminate();
    }

    void setGain(float gain) { gain_ = gain; }

private:
    static int play(const void* /*in*/, void* out, unsigned long frames,
                    const PaStreamCallbackTimeInfo* /*time*/, PaStreamCallbackFlags /*flags*/, void* self) {
        auto& bare = *static_cast<BareStream*>(self);
        for (unsigned long frame = 0; frame < frames; ++frame) {
            std::fill_n(static_cast<float*>(out) + 2 * frame, 2,
                        bare.gain_ * bare.tone_[bare.played_++ % bare.tone_.size()]);
        }
        return paContinue;
    }

    const Samples tone_ = sine(200, kRate / 200);
    std::size_t played_ = 0;
    std::atomic<float> gain_ = 1;
    PaStream* stream_ = nullptr;
};

} // namespace periphon::test
