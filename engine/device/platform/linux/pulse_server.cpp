#include "engine/base/c_handle.h"
#include "engine/base/play_position.h"
#include "engine/device/platform/sound_server.h"

#include <alsa/asoundlib.h>
#include <pulse/pulseaudio.h>

#include <cstdlib>

namespace periphon {
namespace {

/// `ask` starts one operation on a context, and is called only if the server answers.
template <typename Ask>
void queryPulse(Ask ask) {
    constexpr int kPollMicroseconds = 20'000;
    const Clock::time_point deadline = after(Clock::now(), 1.5);
    const CHandle<pa_mainloop, pa_mainloop_free> loop(pa_mainloop_new());
    const CHandle<pa_context, pa_context_unref> context(
        pa_context_new(pa_mainloop_get_api(loop.get()), "Periphon"));
    const auto waitUntil = [&](const auto& done) {
        while (!done() && PA_CONTEXT_IS_GOOD(pa_context_get_state(context.get())) &&
               Clock::now() < deadline) {
            pa_mainloop_prepare(loop.get(), kPollMicroseconds);
            pa_mainloop_poll(loop.get());
            pa_mainloop_dispatch(loop.get());
        }
        return done();
    };
    if (context && pa_context_connect(context.get(), nullptr, PA_CONTEXT_NOAUTOSPAWN, nullptr) >= 0 &&
        waitUntil([&] { return pa_context_get_state(context.get()) == PA_CONTEXT_READY; })) {
        const CHandle<pa_operation, pa_operation_unref> asking(ask(context.get()));
        waitUntil([&] { return !asking || pa_operation_get_state(asking.get()) != PA_OPERATION_RUNNING; });
    }
    if (context) {
        pa_context_disconnect(context.get());
    }
}

} // namespace

std::string soundLibraryVersion() {
    return std::string("ALSA ") + snd_asoundlib_version();
}

std::optional<int> soundServerChannels() {
    std::optional<int> channels;
    const auto answer = [](pa_context* /*context*/, const pa_sink_info* sink, int /*end*/, void* result) {
        if (sink != nullptr) {
            *static_cast<std::optional<int>*>(result) = sink->sample_spec.channels;
        }
    };
    queryPulse([&](pa_context* context) {
        const char* named = std::getenv("PULSE_SINK");
        return pa_context_get_sink_info_by_name(context, named != nullptr ? named : "@DEFAULT_SINK@", answer,
                                                &channels);
    });
    return channels;
}

std::optional<PulseServer> askPulseServer() {
    std::optional<PulseServer> server;
    const auto answer = [](pa_context* /*context*/, const pa_server_info* info, void* result) {
        if (info != nullptr && info->server_name != nullptr && info->server_version != nullptr) {
            *static_cast<std::optional<PulseServer>*>(result) = {info->server_name, info->server_version};
        }
    };
    queryPulse([&](pa_context* context) { return pa_context_get_server_info(context, answer, &server); });
    return server;
}

} // namespace periphon
