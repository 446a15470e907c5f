#include "engine/write/h264_encoder.h"

#include "engine/write/muxer.h"

namespace periphon {
namespace {

/// Fedora ships a stand-in for OpenH264, which is listed but does not start.
bool encoderStarts(const char* name) {
    try {
        const CoderHandle encoder = makeEncoder(name);
        encoder->width = encoder->height = 64;
        encoder->pix_fmt = AV_PIX_FMT_YUV420P;
        encoder->time_base = {1, 25};
        encoder->log_level_offset = AV_LOG_TRACE;
        openEncoder(*encoder, {});
        return true;
    } catch (const InputError&) {
        return false;
    }
}

} // namespace

const char* findH264Encoder() {
    for (const char* name : {"libx264", "libopenh264"}) {
        if (encoderStarts(name)) {
            return name;
        }
    }
    throw InputError(
        "This computer's FFmpeg cannot encode H.264, so a picture can only be copied. Install an FFmpeg "
        "with libx264, or on Fedora the package openh264.");
}

void openH264Encoder(AVCodecContext& encoder, const std::map<std::string, std::string>& x264Options) {
    constexpr double kBitsPerPixel = 0.3;
    if (std::string_view(encoder.codec->name) == "libx264") {
        openEncoder(encoder, x264Options);
        return;
    }
    encoder.bit_rate =
        std::llround(kBitsPerPixel * encoder.width * encoder.height * av_q2d(encoder.framerate));
    openEncoder(encoder, {});
}

} // namespace periphon
