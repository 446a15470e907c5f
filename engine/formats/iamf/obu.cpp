#include "engine/formats/iamf/obu.h"

namespace periphon::iamf {
namespace {

// The types from 6 on stand for frames of these substreams.
constexpr int kFirstNumberedFrame = 6;
constexpr int kNumberedFrames = 18;

enum HeaderBits { Extended = 1, Trimmed = 2, Redundant = 4 };

std::string withHeader(int firstByte, const std::string& fields, std::string_view payload) {
    return (static_cast<char>(firstByte) + leb128(fields.size() + payload.size()) + fields).append(payload);
}

} // namespace

std::uint32_t Fields::leb128() {
    std::uint64_t value = 0;
    int group = 0x80;
    for (int shift = 0; shift < 56 && group >= 0x80; shift += 7) {
        group = byte();
        value |= static_cast<std::uint64_t>(group & 0x7F) << shift;
    }
    isBroken_ = isBroken_ || group >= 0x80 || value >> 32 != 0;
    return isBroken() ? 0 : static_cast<std::uint32_t>(value);
}

std::string Fields::text() {
    constexpr std::size_t kLongest = 128;
    const std::string_view words = take(std::min(rest().find('\0'), rest().size()));
    take(1);
    return std::string(words.substr(0, kLongest));
}

std::optional<ObuHeader> readObuHeader(std::string_view bytes) {
    Fields fields(bytes);
    const int first = fields.byte();
    const std::uint32_t size = fields.leb128();
    const std::size_t afterSize = fields.rest().size();
    ObuHeader header{static_cast<ObuType>(first >> 3), (first & Redundant) != 0};
    const int number = (first >> 3) - kFirstNumberedFrame;
    const bool isNumbered = number >= 0 && number < kNumberedFrames;
    // Later versions give this bit other meanings where the OBU is no frame.
    if ((first & Trimmed) != 0 && (isNumbered || header.type == ObuType::Frame)) {
        header.trim.end = fields.leb128();
        header.trim.start = fields.leb128();
    }
    if ((first & Extended) != 0) {
        fields.take(fields.leb128());
    }
    if (isNumbered) {
        header.type = ObuType::Frame;
        header.substream = number;
    } else if (header.type == ObuType::Frame) {
        header.substream = fields.leb128();
    }
    const std::size_t counted = afterSize - fields.rest().size();
    header.headerBytes = bytes.size() - fields.rest().size();
    header.payloadBytes = size - counted;
    return fields.isBroken() || size > kLargestObu || counted > size ? std::nullopt : std::optional(header);
}

std::optional<Obu> takeObu(std::string_view& bytes) {
    const std::optional<ObuHeader> header = readObuHeader(bytes);
    if (!header || header->size() > bytes.size()) {
        return std::nullopt;
    }
    const Obu obu{*header, bytes.substr(header->headerBytes, header->payloadBytes)};
    bytes.remove_prefix(header->size());
    return obu;
}

std::string leb128(std::uint64_t value) {
    std::string bytes;
    for (; value >= 0x80; value >>= 7) {
        bytes += static_cast<char>(value | 0x80);
    }
    return bytes + static_cast<char>(value);
}

std::string obuBytes(ObuType type, std::string_view payload) {
    return withHeader(static_cast<int>(type) << 3, {}, payload);
}

std::string frameBytes(std::uint32_t substream, Trim trim, std::string_view payload) {
    const bool isTrimmed = trim.start > 0 || trim.end > 0;
    const bool isNumbered = substream < kNumberedFrames;
    const int type =
        isNumbered ? kFirstNumberedFrame + static_cast<int>(substream) : static_cast<int>(ObuType::Frame);
    return withHeader(type << 3 | (isTrimmed ? Trimmed : 0),
                      (isTrimmed ? leb128(trim.end) + leb128(trim.start) : "") +
                          (isNumbered ? "" : leb128(substream)),
                      payload);
}

} // namespace periphon::iamf
