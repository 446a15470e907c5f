#include "engine/media/picture_layout.h"

#include <algorithm>

namespace periphon {
namespace {

constexpr std::array kProjections{"equirectangular", "equirectangular-180", "cubemap", "eac", "flat"};
constexpr std::array kStereos{"mono", "top-bottom", "left-right"};
constexpr std::array kEyes{"left", "right"};

template <typename Enum, typename Keys>
std::optional<Enum> fromKey(const Keys& keys, const std::string& key) {
    const auto* found = std::ranges::find(keys, key);
    return found == keys.end() ? std::nullopt : std::optional(static_cast<Enum>(found - keys.begin()));
}

} // namespace

std::string keyOf(Projection projection) {
    return kProjections.at(static_cast<std::size_t>(projection));
}

std::string keyOf(Stereo stereo) {
    return kStereos.at(static_cast<std::size_t>(stereo));
}

std::string keyOf(Eye eye) {
    return kEyes.at(static_cast<std::size_t>(eye));
}

std::optional<Projection> projectionFromKey(const std::string& key) {
    return key == "vr180" ? Projection::Half : fromKey<Projection>(kProjections, key);
}

std::optional<Stereo> stereoFromKey(const std::string& key) {
    return key == "side-by-side" ? Stereo::LeftRight : fromKey<Stereo>(kStereos, key);
}

std::optional<Eye> eyeFromKey(const std::string& key) {
    return fromKey<Eye>(kEyes, key);
}

} // namespace periphon
