#pragma once

#include <memory>

class QWindow;
struct wl_event_queue;
struct zwp_idle_inhibitor_v1;

namespace periphon {

/// Asks a Wayland compositor not to blank or lock the screen while a window is in view. It does nothing under
/// X11, or where the compositor lacks the idle-inhibit protocol.
class IdleInhibitor {
public:
    /// The window must be shown already, and stay so: Qt gives it a new surface each time that it is shown.
    explicit IdleInhibitor(QWindow& window);

private:
    template <typename Handle>
    using Owned = std::unique_ptr<Handle, void (*)(Handle*)>;

    Owned<wl_event_queue> queue_;
    Owned<zwp_idle_inhibitor_v1> inhibitor_;
};

} // namespace periphon
