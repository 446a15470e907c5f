#pragma once

#include "engine/sphere/field_source.h"

#include <memory>

namespace periphon::demo {

constexpr int kOrder = 3;

/// The demo as third-order ambiX. It loops without a seam.
std::unique_ptr<FieldSource> openSound();

} // namespace periphon::demo
