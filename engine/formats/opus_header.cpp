#include "engine/formats/opus_header.h"

#include "engine/base/bytes.h"

namespace periphon::tags {

std::optional<OpusHeader> readOpusHeader(std::string_view bytes) {
    constexpr std::size_t kChannelsAt = 9;
    constexpr std::size_t kFamilyAt = 18;
    constexpr std::size_t kTableAt = 21;
    Cursor cursor(bytes, Cursor::Order::Little);
    const bool isOpus = cursor.take(kChannelsAt).starts_with("OpusHead");
    const auto channels = static_cast<int>(cursor.number(1));
    cursor.take(kFamilyAt - kChannelsAt - 1);
    OpusHeader header{static_cast<int>(cursor.number(1))};
    if (header.family == 3) {
        const std::uint64_t streams = cursor.number(1);
        const auto coded = static_cast<int>(streams + cursor.number(1));
        if (cursor.overran() || coded == 0 || coded > 255 || channels == 0) {
            return std::nullopt;
        }
        header.discreteHeader = bytes.substr(0, kTableAt);
        header.discreteHeader[kChannelsAt] = static_cast<char>(coded);
        header.discreteHeader[kFamilyAt] = '\xFF';
        header.demixing = ChannelMix{coded, channels};
        for (int from = 0; from < coded; ++from) {
            header.discreteHeader += static_cast<char>(from);
            for (int to = 0; to < channels; ++to) {
                header.demixing->routes.push_back(
                    {from, to, static_cast<std::int16_t>(cursor.number(2)) * 0x1p-15});
            }
        }
    }
    return isOpus && !cursor.overran() ? std::optional(header) : std::nullopt;
}

} // namespace periphon::tags
