#include "engine/deliver/packet_structure.h"

#include "engine/base/bytes.h"
#include "engine/read/container.h"

namespace periphon {
namespace {

using namespace std::string_view_literals;

constexpr auto kHole = "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"sv;

std::string_view withoutPadding(std::string_view bytes) {
    return bytes.substr(0, bytes.find_last_not_of('\0') + 1);
}

/// H.264 and HEVC: units with their lengths in front. A slice never holds three zeros in a row.
bool hasBrokenUnits(const AVCodecParameters& codec, std::string_view packet) {
    const bool isHevc = codec.codec_id == AV_CODEC_ID_HEVC;
    const int lengthSizeAt = isHevc ? 21 : 4;
    if (codec.extradata_size <= lengthSizeAt || codec.extradata[0] != 1 || packet.starts_with("\0\0\0\1"sv)) {
        return false; // it has start codes, between which zeros may stand
    }
    const int lengthSize = (codec.extradata[lengthSizeAt] & 3) + 1;
    for (tags::Cursor units(packet); !withoutPadding(units.rest()).empty();) {
        const std::string_view unit = units.take(units.number(lengthSize));
        if (units.overran()) {
            return true;
        }
        const std::uint64_t header = tags::Cursor(unit).number(1);
        const bool isSlice = isHevc ? header >> 1 < 32 : (header & 31) <= 5;
        if (header > 127 || (isSlice && withoutPadding(unit).find(kHole) != std::string_view::npos)) {
            return true;
        }
    }
    return false;
}

/// SMPTE RDD 36: a frame header, a picture header, a table of the slices' sizes, and the slices.
bool hasBrokenSlices(std::string_view packet) {
    constexpr std::uint64_t kLeastSliceHeader = 6;
    tags::Cursor frame(packet);
    frame.take(4);
    if (frame.take(4) != "icpf") {
        return true;
    }
    frame.take(tags::Cursor(frame.rest()).number(2));
    tags::Cursor header(frame.rest());
    const std::uint64_t headerSize = header.number(1) >> 3;
    const std::uint64_t size = header.u32();
    const std::uint64_t count = header.number(2);
    tags::Cursor picture(frame.take(size));
    picture.take(headerSize);
    if (frame.overran() || headerSize < 8) {
        return true;
    }
    bool hasBadSlice = false;
    for (tags::Cursor sizes(picture.take(2 * count)); !sizes.rest().empty();) {
        hasBadSlice =
            tags::Cursor(picture.take(sizes.number(2))).number(1) >> 3 < kLeastSliceHeader || hasBadSlice;
    }
    // Decoders do not rely on the count, so it is believed only if the sizes add up.
    return hasBadSlice && !picture.overran() && picture.rest().empty();
}

/// A scan ends with its marker, which its data cannot hold. Segments are skipped, since one may hold a
/// thumbnail.
bool lacksEndOfImage(std::string_view packet) {
    tags::Cursor jpeg(packet);
    if (jpeg.number(2) != 0xFFD8) {
        return true;
    }
    while (jpeg.rest().size() > 4 && jpeg.rest()[0] == '\xFF' && jpeg.rest()[1] != '\xDA') {
        const bool isFill = jpeg.rest()[1] == '\xFF';
        jpeg.take(isFill ? 1 : 2 + tags::Cursor(jpeg.rest().substr(2)).number(2));
    }
    return jpeg.rest().find("\xFF\xD9") == std::string_view::npos;
}

} // namespace

bool hasKnownPackets(const std::string& codec) {
    constexpr std::array kKnown{"h264"sv,  "hevc"sv, "mpeg4"sv, "mpeg2video"sv, "prores"sv,
                                "dnxhd"sv, "cfhd"sv, "mjpeg"sv, "vp9"sv,        "av1"sv};
    return std::ranges::count(kKnown, codec) > 0;
}

bool isBrokenPacket(const AVCodecParameters& codec, std::string_view packet) {
    if (packet.size() < 8 || !hasKnownPackets(avcodec_get_name(codec.codec_id))) {
        return false;
    }
    if (withoutPadding(packet.substr(0, kHole.size())).empty()) {
        return true;
    }
    const auto first = static_cast<unsigned char>(packet[0]);
    switch (codec.codec_id) {
    case AV_CODEC_ID_H264:
    case AV_CODEC_ID_HEVC:
        return hasBrokenUnits(codec, packet);
    case AV_CODEC_ID_PRORES:
        return hasBrokenSlices(packet);
    case AV_CODEC_ID_MJPEG:
        return lacksEndOfImage(packet);
    case AV_CODEC_ID_MPEG4:
    case AV_CODEC_ID_MPEG2VIDEO:
        return packet.substr(0, 64).find("\0\0\1"sv) == std::string_view::npos;
    case AV_CODEC_ID_DNXHD:
        return !packet.starts_with("\0\0"sv);
    case AV_CODEC_ID_VP9:
        return first >> 6 != 2; // the frame marker
    case AV_CODEC_ID_AV1:
        return first > 127 || first >> 3 == 0; // the forbidden bit, or a reserved type
    default:
        return false;
    }
}

} // namespace periphon
