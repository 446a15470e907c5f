#pragma once

#include <array>

namespace periphon {

/// A way of working, with the panels for it.
enum class Workspace { Watch, Review, Mix, Show };
inline constexpr std::array kWorkspaceKeys{"watch", "review", "mix", "show"};

} // namespace periphon
