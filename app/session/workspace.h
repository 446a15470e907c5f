#pragma once

#include <QString>

#include <array>

namespace periphon {

/// A way of working, with the panels for it.
enum class Workspace { Watch, Review, Mix, Show };
inline constexpr std::array kWorkspaceKeys{"watch", "review", "mix", "show"};

/// How the user has left one workspace.
struct WorkspaceLayout {
    QString panel; ///< the one in front; empty for the workspace's first
    bool showsMeters = false;
    int panelWidth = 0; ///< pixels; 0 for the usual
    int meterWidth = 0;
};

} // namespace periphon
