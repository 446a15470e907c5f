// The open bitstream units (OBUs) of IAMF 1.1, and the fields that they are made of.
#pragma once

#include "engine/base/bytes.h"

#include <optional>
#include <stdexcept>

namespace periphon::iamf {

constexpr std::uint32_t kLargestObu = 2 << 20;
/// Enough for a header with any realistic extension.
constexpr std::size_t kLongestHeader = 512;

/// The message continues a sentence that starts with a file's name, such as "is cut off".
struct Fault : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Reads an OBU's fields. Past the end, or in an overlong field, it returns zeros and sets `isBroken`.
class Fields {
public:
    explicit Fields(std::string_view bytes) : cursor_(bytes) {}

    int byte() { return static_cast<int>(cursor_.number(1)); }
    int signed16() { return static_cast<std::int16_t>(cursor_.number(2)); }
    std::uint32_t u32() { return cursor_.u32(); }
    std::uint32_t leb128();
    double decibels() { return signed16() / 256.0; }
    std::string text();
    std::string_view take(std::uint64_t count) { return cursor_.take(count); }
    std::string_view rest() const { return cursor_.rest(); }
    bool isBroken() const { return isBroken_ || cursor_.overran(); }

private:
    tags::Cursor cursor_;
    bool isBroken_ = false;
};

enum class ObuType { CodecConfig, Element, Mix, Parameters, Delimiter, Frame, SequenceHeader = 31 };

/// Samples that are dropped from a frame.
struct Trim {
    std::uint32_t start = 0;
    std::uint32_t end = 0;
};

struct ObuHeader {
    ObuType type = ObuType::Frame; ///< also of a frame whose type names its substream
    bool isRedundant = false;
    Trim trim;
    std::uint32_t substream = 0;
    std::size_t headerBytes = 0;
    std::size_t payloadBytes = 0;

    std::size_t size() const { return headerBytes + payloadBytes; }
};

/// `bytes` need not hold the payload. Nothing if the header is damaged, or claims more than an OBU may hold.
std::optional<ObuHeader> readObuHeader(std::string_view bytes);

struct Obu : ObuHeader {
    std::string_view payload;
};
/// Takes a whole OBU off the front of `bytes`, if there is one.
std::optional<Obu> takeObu(std::string_view& bytes);

std::string leb128(std::uint64_t value);
std::string obuBytes(ObuType type, std::string_view payload);
std::string frameBytes(std::uint32_t substream, Trim trim, std::string_view payload);

} // namespace periphon::iamf
