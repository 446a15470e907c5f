#pragma once

#include "video/picture/frame_mapping.h"

namespace periphon {

/// Where directions lie in a frame. shaders/sphere.frag does the same on the card; tests compare the two.
class FrameProjection {
public:
    /// A piece of the frame that is continuous on the sphere, such as one eye or a face of a cube. Filters
    /// stop at its edges.
    struct Part {
        QRectF area;        ///< in shares of the frame
        bool wraps = false; ///< its left edge joins its right
    };
    struct Place {
        static constexpr int kNowhere = -1;

        float u = 0; ///< shares of the frame, from its top left
        float v = 0;
        int part = kNowhere;
    };

    /// Of dual fisheye, where both lenses see a direction: the one whose axis is nearer, or the other.
    enum class Lens { Nearer, Farther };

    explicit FrameProjection(const FrameMapping& mapping, Lens lens = Lens::Nearer);

    /// `ray` is in the picture's own axes, and of any length.
    Place placeOf(const Vector3& ray) const;
    const Part& part(int index) const { return parts_.at(index); }
    /// How many of the frame's pixels go to a radian, across and down. Nothing if the front is on an edge.
    std::optional<QSizeF> densityAtFront(QSize frame) const;
    /// How much of the farther lens is blended in: a half on the seam, and nothing a few degrees from it.
    double shareOfFartherLens(const Vector3& ray) const;

private:
    enum class Kind { Equirectangular, Screen, Cubemap, EquiAngular, Fisheye, DualFisheye, GoPro, Mesh };

    static Kind kindOf(const QByteArray& projection);
    /// In shares of the projection, before that is turned.
    std::vector<QRectF> areasOfParts() const;
    Place inFrame(QPointF shares, int part) const;
    Place inCovered(QPointF projected) const;
    Place onCube(const Vector3& ray) const;
    Place onStrips(const Vector3& ray) const;
    Place inCircle(const Vector3& ray) const;

    FrameMapping mapping_;
    Kind kind_;
    Lens lens_;
    std::vector<QRectF> areas_;
    std::vector<Part> parts_;
};

/// The sine of the angle to each side of a dual fisheye's seam over which its lenses are blended.
double blendingBandOf(const FrameMapping& mapping);

/// A direction's place in an equirectangular picture, in shares from the top left.
QPointF unrolled(const Vector3& ray);

} // namespace periphon
