// How a frame lies on the sphere.
#pragma once

#include "engine/sphere/orientation.h"

#include <optional>
#include <string>

namespace periphon {

enum class Projection {
    Equirectangular,
    Half,        ///< the front half of an equirectangular sphere: VR180
    Cubemap,     ///< right, left, up over down, front, back
    EquiAngular, ///< YouTube's cubemap
    Flat         ///< a screen ahead
};
enum class Stereo { Mono, TopBottom, LeftRight };
enum class Eye { Left, Right };

/// As commands, JSON and stored choices spell them.
std::string keyOf(Projection projection);
std::string keyOf(Stereo stereo);
std::string keyOf(Eye eye);
std::optional<Projection> projectionFromKey(const std::string& key);
std::optional<Stereo> stereoFromKey(const std::string& key);
std::optional<Eye> eyeFromKey(const std::string& key);

/// The share of the whole panorama that is missing at each edge.
struct Crop {
    double left = 0;
    double right = 0;
    double top = 0;
    double bottom = 0;

    static Crop half() { return {0.25, 0.25}; }
    double width() const { return 1 - left - right; }
    double height() const { return 1 - top - bottom; }
    bool isSound() const {
        return left >= 0 && right >= 0 && top >= 0 && bottom >= 0 && width() > 0.001 && height() > 0.001;
    }
    bool operator==(const Crop&) const = default;
};

struct PictureLayout {
    Projection projection = Projection::Equirectangular;
    Stereo stereo = Stereo::Mono;
    bool rightEyeFirst = false;
    Eye eye = Eye::Left;
    Crop crop;
    int cubePadding = 0; ///< pixels at each edge of each face
    Pose pose;           ///< where the picture's front points

    bool operator==(const PictureLayout&) const = default;
};

} // namespace periphon
