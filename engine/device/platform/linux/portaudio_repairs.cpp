// Every repair for PortAudio on Linux, each with the version that needs it.
#include "engine/device/platform/portaudio_repairs.h"

#include "engine/base/c_handle.h"
#include "engine/base/time_limit.h"

#include <alsa/asoundlib.h>

#include <csignal>
#include <fstream>
#include <future>

#include <pthread.h>
#include <unistd.h>

// PortAudio 19.6 opens a JACK client even for a stream on ALSA, and aborts the program or hangs once that
// server has gone. This function replaces PortAudio's own, and the JACK backend does the job instead.
extern "C" int PaJack_Initialize(void** system, int /*index*/) { // NOLINT(readability-identifier-naming)
    *system = nullptr;
    return 0;
}

namespace periphon {
namespace {

/// Only a thread itself can turn cancelling back on, so a signal handler does it there. A sleeping thread is
/// left alone, since it may hold a lock.
void allowCancellingIfRunning(int threadId) {
    std::ifstream file("/proc/self/task/" + std::to_string(threadId) + "/stat");
    if (std::string line; std::getline(file, line) && line.compare(line.rfind(')'), 3, ") R") == 0) {
        struct sigaction action {};
        action.sa_handler = [](int /*signal*/) { pthread_setcancelstate(PTHREAD_CANCEL_ENABLE, nullptr); };
        action.sa_flags = SA_RESTART;
        sigaction(SIGRTMIN, &action, nullptr);
        tgkill(getpid(), threadId, SIGRTMIN);
    }
}

} // namespace

// PortAudio 19.6 opens every ALSA device as it starts. ALSA's JACK plug-in then makes JACK 1.9.21 lock its
// database, or hang on a stale lock, so without a server the plug-in is taken out of ALSA's configuration.
PaError initializePortAudio(bool hasJackServer) {
    snd_config_t* root = nullptr;
    if (hasJackServer || snd_config_update_ref(&root) < 0) {
        return Pa_Initialize();
    }
    const CHandle<snd_config_t, snd_config_unref> reference(root);
    snd_config_t* devices = nullptr;
    snd_config_t* jack = nullptr;
    const bool isHidden = snd_config_search(root, "pcm", &devices) >= 0 &&
                          snd_config_search(devices, "jack", &jack) >= 0 && snd_config_remove(jack) >= 0;
    const PaError error = Pa_Initialize();
    if (isHidden && snd_config_add(devices, jack) < 0) {
        snd_config_delete(jack);
    }
    return error;
}

void closePortAudioStream(PaStream* stream, int callbackThread) {
    // Stopping would wait for a dead device to drain. Aborting cancels the callback's thread and joins it,
    // but after an error PortAudio 19.6 can leave that thread in an endless loop with cancelling turned off.
    const std::future<PaError> aborted = std::async(std::launch::async, Pa_AbortStream, stream);
    while (aborted.wait_for(std::chrono::milliseconds(300)) == std::future_status::timeout) {
        allowCancellingIfRunning(callbackThread);
    }

    // PipeWire 0.3.65's ALSA plug-in can wait for ever in the close, which is then abandoned. By then
    // PortAudio has taken the stream off its list, so PortAudio can be restarted meanwhile.
    static TimeLimit closing(std::chrono::seconds(2));
    closing.run([stream] { Pa_CloseStream(stream); });
}

} // namespace periphon
