#include "engine/probe/picture/stream_facts.h"

extern "C" {
#include <libavutil/pixdesc.h>
}

namespace periphon {
namespace {

void readMatrix(const AVCodecParameters& codec, PictureInfo& picture) {
    const AVPixFmtDescriptor* format = av_pix_fmt_desc_get(static_cast<AVPixelFormat>(codec.format));
    if (format == nullptr || format->nb_components < 3 || (format->flags & AV_PIX_FMT_FLAG_RGB) != 0) {
        return;
    }
    picture.matrixBasis = {Basis::Kind::Tagged,
                           codec.codec_id == AV_CODEC_ID_MJPEG ? "its coding" : "its tags"};
    switch (codec.color_space) {
    case AVCOL_SPC_BT709:
        picture.matrix = ColourMatrix::Bt709;
        break;
    case AVCOL_SPC_BT470BG:
    case AVCOL_SPC_SMPTE170M:
        picture.matrix = ColourMatrix::Bt601;
        break;
    case AVCOL_SPC_UNSPECIFIED:
    case AVCOL_SPC_RESERVED:
        picture.matrix = usualMatrixFor(codec.width, codec.height);
        picture.matrixBasis = {Basis::Kind::Guessed, "its size"};
        break;
    default:
        break;
    }
}

} // namespace

void readStreamFacts(const Container& container, const AVStream& stream, PictureInfo& picture) {
    readMatrix(*stream.codecpar, picture);
    picture.videoTracks = 0;
    for (int index = 0; index < container.streamCount(); ++index) {
        const AVStream& each = container.stream(index);
        picture.videoTracks += each.codecpar->codec_type == AVMEDIA_TYPE_VIDEO ? 1 : 0;
        if (each.codecpar->codec_type == AVMEDIA_TYPE_SUBTITLE) {
            const std::string language = textTag(each.metadata, "language");
            picture.subtitles.push_back({avcodec_get_name(each.codecpar->codec_id),
                                         language == "und" ? "" : language, textTag(each.metadata, "title")});
        }
    }
}

} // namespace periphon
