#pragma once

namespace periphon {

/// Where libmpv turns a decoded frame into a texture's colours.
enum class Conversion {
    OpenGl,   ///< with hardware decoding, the frame never leaves the graphics card
    Processor ///< several times faster than OpenGL that is itself only software
};

} // namespace periphon
