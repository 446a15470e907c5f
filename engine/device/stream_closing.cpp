#include "engine/device/stream_closing.h"

#include "engine/base/time_limit.h"
#include "engine/platform/sound_threads.h"

#include <portaudio.h>

#include <future>

namespace periphon {
namespace {

using namespace std::chrono_literals;

constexpr auto kPatienceWithAborting = 300ms;

} // namespace

void closeStream(void* stream, int callbackThread) {
    // Stopping would wait for a dead device to drain. Aborting cancels the callback's thread and joins it,
    // but after an error PortAudio 19.6 can leave that thread in an endless loop with cancelling turned off.
    const std::future<PaError> aborted = std::async(std::launch::async, Pa_AbortStream, stream);
    while (aborted.wait_for(kPatienceWithAborting) == std::future_status::timeout) {
        allowCancellingIfRunning(callbackThread);
    }

    // PipeWire 0.3.65's plug-in can wait for ever here. By then PortAudio has taken the stream off its list
    // and touches only the stream's own memory, so it may be started afresh meanwhile.
    static TimeLimit closing(2s);
    closing.run([stream] { Pa_CloseStream(stream); });
}

} // namespace periphon
