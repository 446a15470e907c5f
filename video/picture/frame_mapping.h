#pragma once

#include "engine/formats/info/media_info.h"
#include "engine/formats/mesh_lookup.h"

#include <QRectF>
#include <QRgb>

namespace periphon {

/// The colour of directions that the frame does not cover.
constexpr QRgb kEmptyColour = 0xFF0A0B0D;

/// A picture's layout in the terms of sphere.frag. The default is a whole equirectangular frame.
struct FrameMapping {
    QByteArray projection = "PLAIN"; ///< the name that the shader wants defined
    Orientation pose;
    QRectF eye{0, 0, 1, 1};
    QRectF covered{0, 0, 1, 1};
    QSizeF padding{0, 0};
    /// The frame's width over the width that the whole horizon would take.
    double widthPerHorizon = 1;
    FrameTurn turn;          ///< of the projection within `eye`
    double fieldRadians = 0; ///< across a fisheye's circle
    /// The squares round a fisheye's circles, back and front, in shares of `eye`. One lens has the first.
    std::array<QRectF, 2> circles;
    /// Of each of GoPro's strips, in shares of its width: an outer face, and the overlap in that face's
    /// middle.
    double outerFace = 0;
    double overlap = 0;
    std::shared_ptr<const MeshLookup> mesh;

    static FrameMapping of(const PictureInfo& picture);
    bool operator==(const FrameMapping&) const = default;
};

/// An area in shares of a picture, as it lies where that picture is stored.
QRectF turned(const QRectF& area, const FrameTurn& turn);

} // namespace periphon
