#pragma once

#include "engine/formats/iamf/descriptors.h"
#include "engine/read/container.h"

namespace periphon {

/// Decodes one mono or stereo substream of IAMF, a frame at a time. It trims nothing.
class SubstreamDecoder {
public:
    /// Throws iamf::Fault.
    SubstreamDecoder(const iamf::CodecConfig& config, int channels);

    /// Returns the samples that the frame holds, and fills the rest of `out` with silence. 0 if it is
    /// damaged.
    int decode(std::string_view payload, AudioView out);
    void reset() { avcodec_flush_buffers(decoder_.get()); }

private:
    CoderHandle decoder_;
    PacketHandle packet_{av_packet_alloc()};
    FrameHandle frame_{av_frame_alloc()};
};

} // namespace periphon
