#include "video/view/mesh_texture.h"

namespace periphon {

std::unique_ptr<QOpenGLTexture> makeMeshTexture(const MeshLookup& mesh) {
    constexpr int kTableWidth = 2048;
    constexpr int kTexelsOfATriangle = 5;
    const auto firstTriangle = MeshLookup::kCells + static_cast<int>(mesh.entries.size());
    std::vector<std::array<float, 4>> texels;
    texels.reserve(firstTriangle + kTexelsOfATriangle * mesh.triangles.size() + kTableWidth);
    for (int cell = 0; cell < MeshLookup::kCells; ++cell) {
        texels.push_back({static_cast<float>(MeshLookup::kCells + mesh.cellStarts[cell]),
                          static_cast<float>(MeshLookup::kCells + mesh.cellStarts[cell + 1])});
    }
    for (const int triangle : mesh.entries) {
        texels.push_back({static_cast<float>(firstTriangle + kTexelsOfATriangle * triangle)});
    }
    for (const auto& [rows, v, part] : mesh.triangles) {
        const auto [left, top, right, bottom] = mesh.parts[static_cast<std::size_t>(part)];
        texels.insert(
            texels.end(),
            {rows[0], rows[1], rows[2], {v[0], v[1], v[2]}, {left, top, right - left, bottom - top}});
    }
    const int height = static_cast<int>(texels.size()) / kTableWidth + 1;
    texels.resize(static_cast<std::size_t>(height) * kTableWidth);

    auto texture = std::make_unique<QOpenGLTexture>(QOpenGLTexture::Target2D);
    texture->setFormat(QOpenGLTexture::RGBA32F);
    texture->setSize(kTableWidth, height);
    texture->setMinMagFilters(QOpenGLTexture::Nearest, QOpenGLTexture::Nearest);
    texture->allocateStorage(QOpenGLTexture::RGBA, QOpenGLTexture::Float32);
    texture->setData(QOpenGLTexture::RGBA, QOpenGLTexture::Float32, static_cast<const void*>(texels.data()));
    return texture;
}

} // namespace periphon
