// How a frame lies on the sphere.
#pragma once

#include "engine/sphere/orientation.h"

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace periphon {

enum class Projection {
    Equirectangular,
    Half,        ///< the front half of an equirectangular sphere: VR180
    Cubemap,     ///< right, left, up over down, front, back
    EquiAngular, ///< YouTube's cubemap
    Flat,        ///< a screen ahead
    DualFisheye, ///< a camera's two circles, not stitched: the back on the left, the front on the right
    Fisheye,     ///< one circle for each eye
    Mesh,        ///< as the file's own mesh of triangles has it
    GoPro        ///< the MAX's two equi-angular strips, whose outer faces overlap in their middles
};
enum class Stereo { Mono, TopBottom, LeftRight };
enum class Eye { Left, Right };
/// Whether a pose tag turns the picture.
enum class PoseUse { On, Off };
/// The two matrices from Y, Cb and Cr to RGB that an untagged picture may mean.
enum class ColourMatrix { Bt709, Bt601 };

/// mpv's convention for a picture with no colour tags.
inline ColourMatrix usualMatrixFor(int width, int height) {
    return width >= 1280 || height > 576 ? ColourMatrix::Bt709 : ColourMatrix::Bt601;
}

/// As commands, JSON and stored choices spell them.
std::string keyOf(Projection projection);
std::string keyOf(Stereo stereo);
std::string keyOf(Eye eye);
std::string keyOf(PoseUse use);
std::string keyOf(ColourMatrix matrix);
std::optional<Projection> projectionFromKey(const std::string& key);
std::optional<Stereo> stereoFromKey(const std::string& key);
std::optional<Eye> eyeFromKey(const std::string& key);
std::optional<PoseUse> poseUseFromKey(const std::string& key);
std::optional<ColourMatrix> matrixFromKey(const std::string& key);

constexpr Degrees kNarrowestFisheye = 100_deg;
constexpr Degrees kWidestFisheye = 280_deg;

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

/// From shares of a picture as it is meant to be seen, to shares of it as it is stored: a quarter turn or a
/// mirroring.
struct FrameTurn {
    bool transposes = false; ///< this comes first
    bool mirrorsAcross = false;
    bool mirrorsDown = false;

    std::array<double, 2> apply(double across, double down) const;
    /// This, and then `outer`.
    FrameTurn within(const FrameTurn& outer) const;
    /// By which the stored picture is turned to be seen. A mirroring counts as FFmpeg has it.
    Degrees clockwise() const;
    bool operator==(const FrameTurn&) const = default;
};

/// A fisheye's circle, in shares of the frame as it is meant to be seen. It may reach past the frame.
struct LensCircle {
    double across = 0.5;
    double down = 0.5;
    double halfWidth = 0.5;
    double halfHeight = 0.5;

    bool operator==(const LensCircle&) const = default;
};

struct ProjectionMesh;

struct PictureLayout {
    Projection projection = Projection::Equirectangular;
    Stereo stereo = Stereo::Mono;
    bool rightEyeFirst = false;
    Eye eye = Eye::Left;
    Crop crop;
    int cubePadding = 0; ///< pixels at each edge of each face
    Pose pose;           ///< where the picture's front points
    FrameTurn turn;      ///< of the whole frame, before all else. A flat screen has it in its pose instead.
    /// Across a fisheye's circle, or a flat screen; 0 for a screen that does not tell.
    Degrees field;
    double letterbox =
        0; ///< the share of the frame's height that is black above a sphere, and again below it
    std::vector<LensCircle>
        circles; ///< from left to right; with none, each circle fills its part of the frame
    std::shared_ptr<const ProjectionMesh> mesh; ///< the file's, whether or not it is followed

    bool isFisheye() const {
        return projection == Projection::DualFisheye || projection == Projection::Fisheye;
    }
    bool operator==(const PictureLayout&) const = default;
};

} // namespace periphon
