// ALSA does not tell PipeWire's quantum, and PipeWire's settings miss one that a DAW holds. So a node with no
// ports joins the graph for a few cycles, and reads the clock.
#include "engine/base/c_handle.h"
#include "engine/base/play_position.h"
#include "engine/device/platform/sound_server.h"

#include <pipewire/filter.h>
#include <pipewire/pipewire.h>

#include <atomic>
#include <mutex>
#include <string_view>

namespace periphon {
namespace {

class PipeWireQuery {
public:
    std::optional<PipeWireServer> ask(int wantedFrames) {
        if (!core_ || !hasOutput()) {
            return std::nullopt;
        }
        readClock(wantedFrames);
        return server_;
    }

private:
    bool hasOutput() {
        static constexpr pw_core_events kCoreEvents{
            .version = PW_VERSION_CORE_EVENTS,
            .info = [](void* self, const pw_core_info* info) { of(self).server_.version = info->version; },
            .done = [](void* self, std::uint32_t /*id*/, int /*sequence*/) { of(self).hasListed_ = true; }};
        static constexpr pw_registry_events kRegistryEvents{
            .version = PW_VERSION_REGISTRY_EVENTS,
            .global = [](void* self, std::uint32_t /*id*/, std::uint32_t /*permissions*/,
                         const char* /*type*/, std::uint32_t /*version*/, const spa_dict* properties) {
                const char* kind =
                    properties != nullptr ? spa_dict_lookup(properties, PW_KEY_MEDIA_CLASS) : nullptr;
                of(self).hasSink_ |= kind != nullptr && std::string_view(kind) == "Audio/Sink";
            }};
        pw_registry* registry = pw_core_get_registry(core_.get(), PW_VERSION_REGISTRY, 0);
        if (registry == nullptr) {
            return false;
        }
        pw_proxy_add_object_listener(reinterpret_cast<pw_proxy*>(core_.get()), &coreHook_, &kCoreEvents,
                                     this);
        pw_proxy_add_object_listener(reinterpret_cast<pw_proxy*>(registry), &registryHook_, &kRegistryEvents,
                                     this);
        pw_proxy_sync(reinterpret_cast<pw_proxy*>(registry), 0);
        runUntil([this] { return hasListed_; });
        spa_hook_remove(&registryHook_);
        spa_hook_remove(&coreHook_);
        pw_proxy_destroy(reinterpret_cast<pw_proxy*>(registry));
        return hasSink_;
    }

    void readClock(int wantedFrames) {
        constexpr int kCyclesToSettle = 4; // a stream that has just opened may not be linked yet
        static constexpr pw_filter_events kEvents{
            .version = PW_VERSION_FILTER_EVENTS,
            .process = [](void* self, spa_io_position* position) { of(self).readCycle(position); }};
        const std::string latency = std::to_string(wantedFrames) + "/48000";
        const CHandle<pw_filter, pw_filter_destroy> node(
            pw_filter_new(core_.get(), "Periphon-clock",
                          pw_properties_new(PW_KEY_NODE_LATENCY, latency.c_str(), PW_KEY_NODE_ALWAYS_PROCESS,
                                            "true", nullptr)));
        if (node) {
            pw_filter_add_listener(node.get(), &nodeHook_, &kEvents, this);
            if (pw_filter_connect(node.get(), PW_FILTER_FLAG_NONE, nullptr, 0) >= 0) {
                runUntil([this] { return cycles_ >= kCyclesToSettle; });
            }
        }
    }

    /// Newer versions call it on a thread of their own, which ends its calls before the node is destroyed.
    void readCycle(const spa_io_position* position) {
        if (position != nullptr && position->clock.rate.denom > 0) {
            server_.quantumFrames = static_cast<int>(position->clock.duration);
            server_.sampleRate = static_cast<int>(position->clock.rate.denom);
            ++cycles_;
        }
    }

    template <typename Condition>
    void runUntil(Condition isDone) {
        constexpr int kPollMilliseconds = 5;
        pw_loop_enter(loop_.get());
        while (!isDone() && Clock::now() < deadline_) {
            pw_loop_iterate(loop_.get(), kPollMilliseconds);
        }
        pw_loop_leave(loop_.get());
    }

    static PipeWireQuery& of(void* self) { return *static_cast<PipeWireQuery*>(self); }

    const Clock::time_point deadline_ = after(Clock::now(), 0.8);
    PipeWireServer server_;
    bool hasListed_ = false;
    bool hasSink_ = false;
    std::atomic<int> cycles_ = 0;
    spa_hook coreHook_{};
    spa_hook registryHook_{};
    spa_hook nodeHook_{};
    CHandle<pw_loop, pw_loop_destroy> loop_{pw_loop_new(nullptr)};
    // With its real-time module, each query would spend one of the user's few requests to RealtimeKit.
    CHandle<pw_context, pw_context_destroy> context_{
        loop_ ? pw_context_new(loop_.get(), pw_properties_new("module.rt", "false", nullptr), 0) : nullptr};
    CHandle<pw_core, pw_core_disconnect> core_{context_ ? pw_context_connect(context_.get(), nullptr, 0)
                                                        : nullptr};
};

} // namespace

std::optional<PipeWireServer> askPipeWire(int wantedFrames) {
    static std::once_flag once;
    std::call_once(once, [] { pw_init(nullptr, nullptr); });
    return PipeWireQuery().ask(wantedFrames);
}

} // namespace periphon
