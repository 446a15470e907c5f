#include "video/view/sphere_renderer.h"

#include "video/film/graphics_survey.h"
#include "video/view/mesh_texture.h"

#include <QFile>

namespace periphon {
namespace {

constexpr QVector4D kWholeScreen(-1, -1, 1, 1);

QByteArray shaderText(const QString& name) {
    QFile file(":/shaders/" + name);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

QMatrix3x3 matrixOf(const Orientation& orientation) {
    return QMatrix3x3(orientation.matrix().data());
}

QSizeF densityOf(const FrameMapping& mapping, QSize frame) {
    return FrameProjection(mapping).densityAtFront(frame).value_or(
        QSizeF(1, 1) * (frame.width() / mapping.widthPerHorizon / (2 * std::numbers::pi)));
}

/// From shares of the eye as it is meant to be seen, to shares of the frame.
QTransform toFrameOf(const FrameMapping& mapping) {
    const auto [x, y] = mapping.turn.apply(0, 0);
    const auto [rightX, rightY] = mapping.turn.apply(1, 0);
    const auto [downX, downY] = mapping.turn.apply(0, 1);
    const QRectF& eye = mapping.eye;
    return QTransform(rightX - x, rightY - y, downX - x, downY - y, x, y) *
           QTransform(eye.width(), 0, 0, eye.height(), eye.x(), eye.y());
}

QByteArray toneDefinitions(const ColourCoding& colour) {
    using enum ColourCoding::Transfer;
    return QByteArray(colour.transfer == Pq    ? "\n#define PQ"
                      : colour.transfer == Hlg ? "\n#define HLG"
                                               : "") +
           (colour.isWideGamut ? "\n#define WIDE_GAMUT" : "");
}

} // namespace

int horizonPixels(const Viewpoint& viewpoint, QSize pixels) {
    const double width = viewpoint.pictureArea(pixels).width();
    return static_cast<int>(viewpoint.flat ? width
                                           : std::numbers::pi * width / viewpoint.halfExtent(pixels).width());
}

SphereRenderer::SphereRenderer() {
    initializeOpenGLFunctions();
    noVertices_.create();
    isSoftware_ = isSoftwareGl();
    if (isSoftware_ && !asksForOpenGl()) {
        stamper_.emplace();
    }
}

void SphereRenderer::waitForBuffer() {
    if (!isSoftware_) {
        glClear(GL_COLOR_BUFFER_BIT);
        glGetError(); // this makes a threaded driver carry out the clear now
    }
}

void SphereRenderer::draw(const Scene& scene, const Viewpoint& viewpoint, QSize pixels, double detail) {
    viewpoint_ = viewpoint;
    pixels_ = pixels;
    const bool empty = pixels.isEmpty() || (scene.texture == 0 && !scene.planes && scene.backdrop.isNull());
    if (empty || viewpoint.flat) {
        const QColor colour(kEmptyColour);
        glClearColor(colour.redF(), colour.greenF(), colour.blueF(), 1);
        glClear(GL_COLOR_BUFFER_BIT);
    }
    if (empty) {
        return;
    }
    const QRect area = viewpoint.pictureArea(pixels).toRect();
    const QOpenGLVertexArrayObject::Binder vertices(&noVertices_);
    const QSize reduced = (area.size() * detail).expandedTo({1, 1});
    const bool isSampled = scene.planes || (scene.texture == 0 && isSoftware_);
    if (isSampled || detail < 1) {
        drawOffscreen(scene, isSampled, reduced, area);
    }
    glViewport(area.x(), area.y(), area.width(), area.height());
    if (!isSampled && detail >= 1) {
        drawSphere(scene);
    }

    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    for (const Sprite& sprite : scene.sprites) {
        drawSprite(sprite);
    }
    if (viewpoint.flat && outlinesView_) {
        drawQuad(useProgram("marker.frag"), kWholeScreen);
    }
    glDisable(GL_BLEND);
}

void SphereRenderer::drawMarks(const std::vector<Mark>& marks, double pixelRatio) {
    const auto cornerOf = [pixelRatio](const Mark& mark) {
        return (mark.centre * pixelRatio - QPointF(mark.image.width(), mark.image.height()) / 2).toPoint();
    };
    if (stamper_) {
        for (const Mark& mark : marks) {
            stamper_->stamp(mark.image, cornerOf(mark), pixels_);
        }
        return;
    }
    const QOpenGLVertexArrayObject::Binder vertices(&noVertices_);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    QOpenGLShaderProgram& program = useProgram("mark.frag");
    std::set<qint64> drawn;
    for (const Mark& mark : marks) {
        const QImage& image = mark.image;
        const QPoint corner = cornerOf(mark);
        glViewport(corner.x(), pixels_.height() - corner.y() - image.height(), image.width(), image.height());
        bindImage(image);
        drawQuad(program, kWholeScreen);
        drawn.insert(image.cacheKey());
    }
    glDisable(GL_BLEND);
    keepOnlyMarks(drawn);
}

void SphereRenderer::drawMarks(const std::vector<Sprite>& marks) {
    const QOpenGLVertexArrayObject::Binder vertices(&noVertices_);
    glViewport(0, 0, pixels_.width(), pixels_.height());
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    std::set<qint64> drawn;
    for (const Sprite& mark : marks) {
        drawSprite(mark);
        drawn.insert(mark.image.cacheKey());
    }
    glDisable(GL_BLEND);
    keepOnlyMarks(drawn);
}

void SphereRenderer::keepOnlyMarks(const std::set<qint64>& drawn) {
    for (const qint64 key : std::exchange(markKeys_, drawn)) {
        if (!drawn.contains(key)) {
            textures_.erase(key);
        }
    }
}

void SphereRenderer::cutHoles(const QRegion& holes, double pixelRatio) {
    for (const QRect& hole : holes) {
        const QPoint corner = hole.topLeft() * pixelRatio;
        const QPoint end = (hole.bottomRight() + QPoint(1, 1)) * pixelRatio;
        glEnable(GL_SCISSOR_TEST);
        glScissor(corner.x(), pixels_.height() - end.y(), end.x() - corner.x(), end.y() - corner.y());
        glClearColor(0, 0, 0, 0);
        glClear(GL_COLOR_BUFFER_BIT);
        glDisable(GL_SCISSOR_TEST);
    }
}

void SphereRenderer::bindHeat() {
    if (std::exchange(heatKey_, heatImage_.cacheKey()) == heatImage_.cacheKey()) {
        heat_->bind();
        return;
    }
    if (!heat_) {
        heat_ = std::make_unique<QOpenGLTexture>(heatImage_, QOpenGLTexture::DontGenerateMipMaps);
        heat_->setMinMagFilters(QOpenGLTexture::Linear, QOpenGLTexture::Linear);
        heat_->setWrapMode(QOpenGLTexture::DirectionT, QOpenGLTexture::ClampToEdge);
    }
    heat_->setData(QOpenGLTexture::RGBA, QOpenGLTexture::UInt8,
                   heatImage_.convertToFormat(QImage::Format_RGBA8888_Premultiplied).constBits());
    heat_->bind();
}

QOpenGLShaderProgram& SphereRenderer::useProgram(const QString& shader, const QByteArray& definition) {
    const QByteArray version = "#version 150\n";
    const QByteArray preamble = version + (viewpoint_.flat ? "#define FLAT_VIEW\n" : "") +
                                (definition.isEmpty() ? "" : "#define " + definition + "\n");
    const auto [entry, isNew] = programs_.try_emplace(preamble + shader);
    QOpenGLShaderProgram& program = entry->second;
    if (isNew) {
        program.addShaderFromSourceCode(QOpenGLShader::Vertex, version + shaderText("quad.vert"));
        program.addShaderFromSourceCode(
            QOpenGLShader::Fragment,
            preamble + shaderText("common.glsl") +
                (shader == "sphere.frag"
                     ? shaderText("tone.glsl") + shaderText("filter.glsl") + shaderText("mesh.glsl")
                     : "") +
                shaderText(shader));
        program.link();
    }
    program.bind();
    program.setUniformValue("head", matrixOf(viewpoint_.head()));
    program.setUniformValue("halfExtent", viewpoint_.halfExtent(pixels_));
    return program;
}

const QOpenGLTexture& SphereRenderer::bindImage(const QImage& image) {
    std::unique_ptr<QOpenGLTexture>& texture = textures_[image.cacheKey()];
    if (!texture) {
        const int largest = largestTextureSide();
        QImage bytes =
            image.width() > largest ? image.scaledToWidth(largest, Qt::SmoothTransformation) : image;
        bytes.convertTo(bytes.hasAlphaChannel() ? QImage::Format_RGBA8888_Premultiplied
                                                : QImage::Format_RGBX8888);
        // Under its true format QOpenGLTexture would undo the premultiplying.
        texture = std::make_unique<QOpenGLTexture>(QImage(bytes.constBits(), bytes.width(), bytes.height(),
                                                          bytes.bytesPerLine(), QImage::Format_RGBA8888));
        texture->setMinMagFilters(image.hasAlphaChannel() ? QOpenGLTexture::LinearMipMapLinear
                                                          : QOpenGLTexture::LinearMipMapNearest,
                                  QOpenGLTexture::Linear);
        texture->setWrapMode(QOpenGLTexture::ClampToEdge);
    }
    texture->bind();
    return *texture;
}

void SphereRenderer::drawOffscreen(const Scene& scene, bool isSampled, QSize pixels, const QRect& area) {
    GLint screen = 0;
    glGetIntegerv(GL_FRAMEBUFFER_BINDING, &screen);
    if (!offscreen_ || offscreen_->size() != pixels) {
        offscreen_ = std::make_unique<QOpenGLFramebufferObject>(pixels);
        offscreenKey_ = 0;
        glBindTexture(GL_TEXTURE_2D, offscreen_->texture());
        // In this order of colours Mesa stretches three times as fast.
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, pixels.width(), pixels.height(), 0, GL_BGRA, GL_UNSIGNED_BYTE,
                     nullptr);
    }
    std::pair rows{area.y(), area.y() + area.height()};
    if (isSampled) {
        ViewSampler& sampler = sampler_ ? *sampler_ : sampler_.emplace();
        const QImage& view =
            scene.planes ? sampler.draw(*scene.planes, scene.mapping, viewpoint_, pixels, heatImage_)
                         : sampler.draw(scene.backdrop, scene.mapping, viewpoint_, pixels, heatImage_);
        if (std::exchange(offscreenKey_, view.cacheKey()) != view.cacheKey()) {
            glBindTexture(GL_TEXTURE_2D, offscreen_->texture());
            glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, pixels.width(), pixels.height(), GL_BGRA,
                            GL_UNSIGNED_BYTE, view.constBits());
        }
        // With the top row first on both sides, Mesa's software driver makes the blit a plain copy.
        std::swap(rows.first, rows.second);
    } else {
        offscreenKey_ = 0;
        glBindFramebuffer(GL_FRAMEBUFFER, offscreen_->handle());
        glViewport(0, 0, pixels.width(), pixels.height());
        drawSphere(scene);
    }
    glBindFramebuffer(GL_READ_FRAMEBUFFER, offscreen_->handle());
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, screen);
    glBlitFramebuffer(0, 0, pixels.width(), pixels.height(), area.x(), rows.first, area.x() + area.width(),
                      rows.second, GL_COLOR_BUFFER_BIT, pixels == area.size() ? GL_NEAREST : GL_LINEAR);
    glBindFramebuffer(GL_FRAMEBUFFER, screen);
}

// Mipmaps are made only if the view shrinks the frame enough to need them, and once for each frame.
int SphereRenderer::bindFrame(const Scene& scene) {
    if (scene.written != nullptr) {
        glWaitSync(scene.written, 0, GL_TIMEOUT_IGNORED);
    }
    glBindTexture(GL_TEXTURE_2D, scene.texture);
    const QSizeF density = densityOf(scene.mapping, scene.textureSize);
    const double shrinking = 2 * std::numbers::pi * std::min(density.width(), density.height()) /
                             std::max(1, horizonPixels(viewpoint_, pixels_));
    const int highestLevel = shrinking >= 2 ? std::ilogb(shrinking) : 0;
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, highestLevel);
    const std::tuple frame{scene.texture, scene.textureSerial, highestLevel};
    if ((std::exchange(mipmappedFrame_, frame) != frame || scene.textureSerial == 0) && highestLevel > 0) {
        glGenerateMipmap(GL_TEXTURE_2D);
    }
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                    highestLevel > 0 ? GL_LINEAR_MIPMAP_NEAREST : GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    return highestLevel;
}

void SphereRenderer::drawSphere(const Scene& scene) {
    int highestLevel = Pyramid::kHighestLevel;
    QSize size = scene.textureSize;
    if (scene.texture != 0) {
        highestLevel = bindFrame(scene);
    } else {
        const QOpenGLTexture& image = bindImage(scene.backdrop);
        size = {image.width(), image.height()};
        highestLevel = std::min(highestLevel, image.mipLevels() - 1);
    }
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_REPEAT);
    const FrameMapping& mapping = scene.mapping;
    const auto vectorOf = [](const QRectF& area) {
        return QVector4D(area.x(), area.y(), area.width(), area.height());
    };
    const bool hasHeatMap = !heatImage_.isNull();
    QOpenGLShaderProgram& program =
        useProgram("sphere.frag", mapping.projection + toneDefinitions(scene.textureColour) +
                                      (hasHeatMap ? "\n#define HEAT" : ""));
    if (hasHeatMap) {
        // Qt 6.4's own way of going back to the first unit does not work.
        glActiveTexture(GL_TEXTURE1);
        bindHeat();
        glActiveTexture(GL_TEXTURE0);
        program.setUniformValue("heat", 1);
    }
    if (mapping.mesh) {
        glActiveTexture(GL_TEXTURE2);
        if (std::exchange(meshInTexture_, mapping.mesh) != mapping.mesh) {
            meshTexture_ = makeMeshTexture(*mapping.mesh);
        }
        meshTexture_->bind();
        glActiveTexture(GL_TEXTURE0);
        program.setUniformValue("meshTable", 2);
    }
    program.setUniformValue("pose", matrixOf(mapping.pose));
    program.setUniformValue("toFrame", toFrameOf(mapping));
    program.setUniformValue("strip", QPointF(mapping.outerFace, mapping.overlap));
    program.setUniformValue("lens", QPointF(mapping.fieldRadians, blendingBandOf(mapping)));
    const std::array circles{vectorOf(mapping.circles[0]), vectorOf(mapping.circles[1])};
    program.setUniformValueArray("circles", circles.data(), 2);
    program.setUniformValue("covered", vectorOf(mapping.covered));
    program.setUniformValue("padding", mapping.padding);
    program.setUniformValue("emptyColour", QColor(kEmptyColour));
    program.setUniformValue("density", densityOf(mapping, size));
    program.setUniformValue("highestLevel", static_cast<float>(highestLevel));
    drawQuad(program, kWholeScreen);
}

void SphereRenderer::drawSprite(const Sprite& sprite) {
    const QRectF area = spriteArea(sprite, viewpoint_, pixels_);
    if (area.isEmpty() || sprite.opacity < 1.0 / 256) {
        return;
    }
    bindImage(sprite.image);
    QOpenGLShaderProgram& program = useProgram("sprite.frag");
    program.setUniformValue("card", matrixOf(Orientation::facing(sprite.direction)));
    program.setUniformValue("halfSize", sprite.halfSize());
    program.setUniformValue("lightAndCover", QPointF(sprite.opacity, sprite.glows ? 0 : sprite.opacity));
    const QSizeF half = QSizeF(pixels_) / 2;
    drawQuad(program, QVector4D(area.left() / half.width() - 1, 1 - area.bottom() / half.height(),
                                area.right() / half.width() - 1, 1 - area.top() / half.height()));
}

void SphereRenderer::drawQuad(QOpenGLShaderProgram& program, const QVector4D& bounds) {
    program.setUniformValue("bounds", bounds);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}

} // namespace periphon
