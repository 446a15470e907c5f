#pragma once

#include "engine/platform/realtime.h"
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

    /// From -1 for the right ear alone to 1 for the left.
    void setBalance(float balance) { balance_ = balance; }

private:
    static int play(const void* /*in*/, void* out, unsigned long frames,
                    const PaStreamCallbackTimeInfo* /*time*/, PaStreamCallbackFlags /*flags*/, void* self) {
        auto& bare = *static_cast<BareStream*>(self);
        for (unsigned long frame = 0; frame < frames; ++frame) {
            const float sample = bare.tone_[bare.played_++ % bare.tone_.size()];
            static_cast<float*>(out)[2 * frame] = (1 + bare.balance_) * sample;
            static_cast<float*>(out)[2 * frame + 1] = (1 - bare.balance_) * sample;
        }
        return paContinue;
    }

    const Samples tone_ = sine(200, kRate / 200);
    std::size_t played_ = 0;
    std::atomic<float> balance_ = 0;
    PaStream* stream_ = nullptr;
};

} // namespace periphon::test
