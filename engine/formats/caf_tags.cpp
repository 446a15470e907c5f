// Extended ambiX keeps a matrix from the stored channels to the full set in a `uuid` chunk.
#include "engine/formats/containers.h"
#include "engine/sphere/harmonics.h"

#include <bit>

namespace periphon::tags {
namespace {

using namespace std::string_view_literals;

constexpr auto kAmbixUuid = "\x1A\xD3\x18\xC3\x00\xE5\x55\x76\xBE\x2D\x0D\xCA\x24\x60\xBC\x89"sv;
constexpr auto kOldAmbixUuid = "IEM.AT/AMBIX/XML"sv;
constexpr std::uint32_t kMostRowsOrColumns = 256;
constexpr float kLargestGain = 1000;

std::optional<ChannelMix> readMatrix(Cursor cursor) {
    const std::uint32_t rows = cursor.u32();
    const std::uint32_t columns = cursor.u32();
    if (rows == 0 || columns == 0 || std::max(rows, columns) > kMostRowsOrColumns ||
        !orderWithChannels(static_cast<int>(rows))) {
        return std::nullopt;
    }
    ChannelMix matrix{static_cast<int>(columns), static_cast<int>(rows)};
    for (int entry = 0; entry < matrix.inputs * matrix.outputs; ++entry) {
        const auto gain = std::bit_cast<float>(cursor.u32());
        if (cursor.overran() || !(std::abs(gain) <= kLargestGain)) {
            return std::nullopt;
        }
        if (gain != 0) {
            matrix.routes.push_back({entry % matrix.inputs, entry / matrix.inputs, gain});
        }
    }
    return matrix;
}

void readAmbixChunk(std::string_view payload, FileTags& tags) {
    // Only one byte order can give sane sizes.
    tags.ambixMatrix = readMatrix(Cursor(payload));
    if (!tags.ambixMatrix) {
        tags.ambixMatrix = readMatrix(Cursor(payload, Cursor::Order::Little));
    }
    if (!tags.ambixMatrix) {
        tags.unusable.insert("the ambiX matrix");
    }
}

} // namespace

void readCaf(Bytes& file, FileTags& tags) {
    Extent rest = file.whole().after(8);
    Extent layout;
    while (rest.size() >= 12 && file.allowsAnotherPart()) {
        const std::string bytes = file.read(rest.first(28));
        Cursor header(bytes);
        const std::string_view name = header.take(4);
        const std::uint64_t size = header.number(8);
        rest = rest.after(12);
        if (name == "data") {
            tags.cutOff = size > rest.size();
        } else if (name == "chan") {
            layout = rest.first(size);
        } else if (name == "uuid" && (header.rest() == kAmbixUuid || header.rest() == kOldAmbixUuid)) {
            readAmbixChunk(file.read(rest.first(size).after(16)), tags);
        }
        rest = rest.after(size);
    }
    if (layout.size() > 0) {
        tags.tracks[0].coreAudioLayout = readCoreAudioLayout(file.read(layout));
        if (!tags.tracks[0].coreAudioLayout) {
            tags.unusable.insert("the channel layout");
        }
    }
}

} // namespace periphon::tags
