#pragma once

namespace periphon {

/// How a decoded frame becomes the colours of a view.
enum class Conversion {
    OpenGl,      ///< libmpv fills a texture; with hardware decoding, the frame never leaves the graphics card
    MpvSoftware, ///< libmpv converts the whole frame on the processor, into a small texture while it plays
    InView       ///< the processor samples the decoder's planes, and only where the view looks
};

} // namespace periphon
