#pragma once

#include "engine/formats/mesh_lookup.h"

#include <QOpenGLTexture>

#include <memory>

namespace periphon {

/// The lookup's tables, as shaders/mesh.glsl reads them. A GL context must be current.
std::unique_ptr<QOpenGLTexture> makeMeshTexture(const MeshLookup& mesh);

} // namespace periphon
