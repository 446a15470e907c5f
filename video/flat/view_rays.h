#pragma once

#include "video/picture/viewpoint.h"

namespace periphon {

/// The direction that each point of a view shows, in some axes of choice.
class ViewRays {
public:
    /// `axes` leads from those axes to the world's. A flat view fills the whole size.
    ViewRays(const Viewpoint& viewpoint, QSize size, const Orientation& axes = {})
        : size_(size), extent_(viewpoint.halfExtent(size)), isFlat_(viewpoint.flat) {
        const Orientation turn = axes.inverse() * (isFlat_ ? Orientation() : viewpoint.head());
        front_ = turn.apply({1, 0, 0});
        left_ = turn.apply({0, 1, 0});
        up_ = turn.apply(kUp);
    }

    /// Pixels from the top left. The ray is of any length.
    Vector3 at(double x, double y) const {
        const double across = 1 - 2 * x / size_.width();
        const double up = 1 - 2 * y / size_.height();
        if (!isFlat_) {
            return front_ + left_ * (across * extent_.width()) + up_ * (up * extent_.height());
        }
        const double azimuth = std::numbers::pi * across;
        const double elevation = std::numbers::pi / 2 * up;
        return (front_ * std::cos(azimuth) + left_ * std::sin(azimuth)) * std::cos(elevation) +
               up_ * std::sin(elevation);
    }

private:
    QSizeF size_;
    QSizeF extent_;
    bool isFlat_;
    Vector3 front_;
    Vector3 left_;
    Vector3 up_;
};

} // namespace periphon
