#include "engine/read/levelled_frame.h"

#include <cmath>

namespace periphon {
namespace {

/// One eye's part of a plane.
struct EyePlane {
    std::uint8_t* data;
    std::ptrdiff_t stride;
    int width;
    int height;

    static EyePlane of(const AVFrame& frame, int plane, Stereo stereo, int eye) {
        const int width = frame.width / (plane == 0 ? 1 : 2);
        const int height = frame.height / (plane == 0 ? 1 : 2);
        const auto part = [eye](int size, bool isHalved) {
            return !isHalved  ? std::pair(0, size)
                   : eye == 0 ? std::pair(0, (size + 1) / 2)
                              : std::pair(size / 2, (size + 1) / 2);
        };
        const auto [left, columns] = part(width, stereo == Stereo::LeftRight);
        const auto [top, rows] = part(height, stereo == Stereo::TopBottom);
        const std::ptrdiff_t stride = frame.linesize[plane];
        return {frame.data[plane] + top * stride + left, stride, columns, rows};
    }

    /// With Catmull-Rom's kernel, at shares of the eye.
    std::uint8_t at(double across, double down, bool wraps) const {
        const auto weights = [](double t) {
            return std::array{t * (-0.5 + t * (1 - 0.5 * t)), 1 + t * t * (1.5 * t - 2.5),
                              t * (0.5 + t * (2 - 1.5 * t)), t * t * (0.5 * t - 0.5)};
        };
        const double x = across * width - 0.5;
        const double y = down * height - 0.5;
        const auto left = static_cast<int>(std::floor(x));
        const auto top = static_cast<int>(std::floor(y));
        const std::array ofColumns = weights(x - left);
        const std::array ofRows = weights(y - top);
        double sum = 0;
        for (int tap = 0; tap < 4; ++tap) {
            const int column =
                wraps ? (left + tap - 1 + 2 * width) % width : std::clamp(left + tap - 1, 0, width - 1);
            for (int row = 0; row < 4; ++row) {
                sum += ofColumns[tap] * ofRows[row] *
                       data[std::clamp(top + row - 1, 0, height - 1) * stride + column];
            }
        }
        return static_cast<std::uint8_t>(std::clamp(sum + 0.5, 0.0, 255.0));
    }
};

void levelPlane(const EyePlane& from, const EyePlane& to, const PictureLayout& layout, std::uint8_t black) {
    using std::numbers::pi;
    const Orientation toStored = layout.pose.orientation().inverse();
    const Crop& crop = layout.crop;
    const Vector3 up = toStored.apply(kUp);
    std::vector<Vector3> horizon;
    horizon.reserve(to.width);
    for (int x = 0; x < to.width; ++x) {
        const double azimuth = pi - 2 * pi * (x + 0.5) / to.width;
        horizon.push_back(toStored.apply({std::cos(azimuth), std::sin(azimuth), 0}));
    }
    for (int y = 0; y < to.height; ++y) {
        const double fromZenith = pi * (y + 0.5) / to.height;
        const double aside = std::sin(fromZenith);
        const Vector3 lift = up * std::cos(fromZenith);
        for (int x = 0; x < to.width; ++x) {
            const Vector3 ray = horizon[x] * aside + lift;
            const double across = (0.5 - std::atan2(ray.y, ray.x) / (2 * pi) - crop.left) / crop.width();
            const double down = (std::acos(std::clamp(ray.z, -1.0, 1.0)) / pi - crop.top) / crop.height();
            const bool isCovered = across >= 0 && across <= 1 && down >= 0 && down <= 1;
            to.data[y * to.stride + x] = isCovered ? from.at(across, down, crop.width() == 1) : black;
        }
    }
}

} // namespace

FrameHandle levelledFrame(const AVFrame& tilted, const PictureLayout& layout, int width, int height) {
    FrameHandle level = makeVideoFrame(width, height, tilted.format);
    for (int eye = 0; eye < (layout.stereo == Stereo::Mono ? 1 : 2); ++eye) {
        for (int plane = 0; plane < 3; ++plane) {
            levelPlane(EyePlane::of(tilted, plane, layout.stereo, eye),
                       EyePlane::of(*level, plane, layout.stereo, eye), layout, plane == 0 ? 16 : 128);
        }
    }
    return level;
}

} // namespace periphon
