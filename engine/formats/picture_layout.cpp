#include "engine/formats/picture_layout.h"

#include "engine/base/keys.h"

namespace periphon {
namespace {

constexpr std::array kProjections{"equirectangular",
                                  "equirectangular-180",
                                  "cubemap",
                                  "eac",
                                  "flat",
                                  "dual-fisheye",
                                  "fisheye",
                                  "mesh",
                                  "gopro"};
constexpr std::array kStereos{"mono", "top-bottom", "left-right"};
constexpr std::array kEyes{"left", "right"};
constexpr std::array kPoseUses{"on", "off"};
constexpr std::array kMatrices{"bt709", "bt601"};

} // namespace

std::array<double, 2> FrameTurn::apply(double across, double down) const {
    const double x = transposes ? down : across;
    const double y = transposes ? across : down;
    return {mirrorsAcross ? 1 - x : x, mirrorsDown ? 1 - y : y};
}

FrameTurn FrameTurn::within(const FrameTurn& outer) const {
    const auto [x, y] = outer.apply(mirrorsAcross ? 1 : 0, mirrorsDown ? 1 : 0);
    return {transposes != outer.transposes, x > 0, y > 0};
}

Degrees FrameTurn::clockwise() const {
    return transposes ? (mirrorsAcross ? -90_deg : 90_deg) : mirrorsAcross ? 180_deg : 0_deg;
}

std::string keyOf(Projection projection) {
    return keyAmong(kProjections, projection);
}

std::string keyOf(Stereo stereo) {
    return keyAmong(kStereos, stereo);
}

std::string keyOf(Eye eye) {
    return keyAmong(kEyes, eye);
}

std::string keyOf(PoseUse use) {
    return keyAmong(kPoseUses, use);
}

std::string keyOf(ColourMatrix matrix) {
    return keyAmong(kMatrices, matrix);
}

std::optional<PoseUse> poseUseFromKey(const std::string& key) {
    return fromKey<PoseUse>(kPoseUses, key);
}

std::optional<ColourMatrix> matrixFromKey(const std::string& key) {
    std::string plain = key;
    std::erase(plain, '.');
    return fromKey<ColourMatrix>(kMatrices, plain.starts_with("bt") ? plain : "bt" + plain);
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
