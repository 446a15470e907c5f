#pragma once

#include "video/view/sphere_view.h"

#include <QScreen>

namespace periphon {

/// The size for a window that must fit a screen. Wayland tells a program neither where the desktop's panels
/// are nor, beforehand, how large its frame will be, so room is left for both.
inline QSize fittedTo(const QScreen& screen, QSize wanted) {
    constexpr QSize kFrameAndPanels(80, 100);
    constexpr QSize kTitleBar(0, 40);
    return wanted.boundedTo(screen.availableSize() -
                            (SphereView::isOnWayland() ? kFrameAndPanels : kTitleBar));
}

} // namespace periphon
