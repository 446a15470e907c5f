#pragma once

#include <QRgb>

namespace periphon {

/// Where there is no picture.
constexpr QRgb kEmptyColour = 0xFF0A0B0D;

} // namespace periphon
