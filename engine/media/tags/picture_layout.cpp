#include "engine/media/tags/picture_layout.h"

#include "engine/keys.h"

namespace periphon {
namespace {

constexpr std::array kProjections{"equirectangular", "equirectangular-180", "cubemap", "eac", "flat"};
constexpr std::array kStereos{"mono", "top-bottom", "left-right"};
constexpr std::array kEyes{"left", "right"};

} // namespace

std::string keyOf(Projection projection) {
    return keyAmong(kProjections, projection);
}

std::string keyOf(Stereo stereo) {
    return keyAmong(kStereos, stereo);
}

std::string keyOf(Eye eye) {
    return keyAmong(kEyes, eye);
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
