#include "video/sphere_renderer.h"

#include <QFile>
#include <QOpenGLContext>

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

/// The part of the screen that a card can touch, if any. Drawing no more than that keeps sprites cheap.
std::optional<QVector4D> boundsOf(const Direction& direction, QSizeF halfSize, const Viewpoint& viewpoint,
                                  QSizeF screen) {
    const Degrees radius = Degrees::fromRadians(std::atan(std::hypot(halfSize.width(), halfSize.height())));
    if (viewpoint.flat) {
        const double x = -direction.azimuth.wrapped().value() / 180;
        const double y = direction.elevation.value() / 90;
        const double up = radius.value() / 90;
        const double across =
            std::abs(y) + up < 1 ? up / 2 / std::cos((std::abs(y) + up) * std::numbers::pi / 2) : 1;
        const bool wraps = std::abs(x) + across >= 1;
        return QVector4D(wraps ? -1 : x - across, y - up, wraps ? 1 : x + across, y + up);
    }
    const QSizeF extent = viewpoint.halfExtent(screen);
    if (Degrees::fromRadians(std::atan(std::hypot(extent.width(), extent.height()))) + radius <
        angleBetween(direction, viewpoint.look)) {
        return std::nullopt;
    }
    QPolygonF corners;
    for (const double y : {-halfSize.width(), halfSize.width()}) {
        for (const double z : {-halfSize.height(), halfSize.height()}) {
            const Vector3 v =
                viewpoint.head().inverse().apply(Orientation::facing(direction).apply({1, y, z}));
            if (v.x < 0.01) {
                return kWholeScreen;
            }
            corners << QPointF(-v.y / v.x / extent.width(), v.z / v.x / extent.height());
        }
    }
    const QRectF box = corners.boundingRect();
    return QVector4D(box.left(), box.top(), box.right(), box.bottom());
}

} // namespace

int pixelsRound(const Viewpoint& viewpoint, QSize pixels) {
    const double width = viewpoint.pictureArea(pixels).width();
    return static_cast<int>(viewpoint.flat ? width
                                           : std::numbers::pi * width / viewpoint.halfExtent(pixels).width());
}

SphereRenderer::SphereRenderer() {
    initializeOpenGLFunctions();
    noVertices_.create();
}

void SphereRenderer::draw(const Scene& scene, const Viewpoint& viewpoint, QSize pixels, double detail) {
    viewpoint_ = viewpoint;
    pixels_ = pixels;
    const bool empty = pixels.isEmpty() || (scene.texture == 0 && scene.backdrop.isNull());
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
    if (detail < 1) {
        drawSketch(scene, (area.size() * detail).expandedTo({1, 1}));
        glViewport(area.x(), area.y(), area.width(), area.height());
        glBindTexture(GL_TEXTURE_2D, sketch_->texture());
        drawQuad(useProgram("stretch.frag"), kWholeScreen);
    } else {
        glViewport(area.x(), area.y(), area.width(), area.height());
        drawSphere(scene);
    }

    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    for (const Sprite& sprite : scene.sprites) {
        drawSprite(sprite);
    }
    if (viewpoint.flat) {
        drawQuad(useProgram("marker.frag"), kWholeScreen);
    }
    glDisable(GL_BLEND);
}

void SphereRenderer::drawMarks(const std::vector<Mark>& marks, double pixelRatio) {
    const QOpenGLVertexArrayObject::Binder vertices(&noVertices_);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    QOpenGLShaderProgram& program = useProgram("mark.frag");
    std::set<qint64> drawn;
    for (const auto& [image, centre] : marks) {
        const QPoint corner = (centre * pixelRatio - QPointF(image.width(), image.height()) / 2).toPoint();
        glViewport(corner.x(), pixels_.height() - corner.y() - image.height(), image.width(), image.height());
        bindImage(image);
        drawQuad(program, kWholeScreen);
        drawn.insert(image.cacheKey());
    }
    glDisable(GL_BLEND);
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

void SphereRenderer::setHeat(const QImage& heat) {
    if (std::exchange(heatKey_, heat.cacheKey()) == heat.cacheKey() || heat.isNull()) {
        return;
    }
    if (!heat_) {
        heat_ = std::make_unique<QOpenGLTexture>(heat, QOpenGLTexture::DontGenerateMipMaps);
        heat_->setMinMagFilters(QOpenGLTexture::Linear, QOpenGLTexture::Linear);
        heat_->setWrapMode(QOpenGLTexture::DirectionT, QOpenGLTexture::ClampToEdge);
    }
    heat_->setData(QOpenGLTexture::RGBA, QOpenGLTexture::UInt8,
                   heat.convertToFormat(QImage::Format_RGBA8888_Premultiplied).constBits());
}

QOpenGLShaderProgram& SphereRenderer::useProgram(const QString& shader, const QByteArray& definition) {
    const QByteArray version = QOpenGLContext::currentContext()->isOpenGLES()
                                   ? "#version 300 es\nprecision highp float;\n"
                                   : "#version 150\n";
    const QByteArray preamble = version + (viewpoint_.flat ? "#define FLAT_VIEW\n" : "") +
                                (definition.isEmpty() ? "" : "#define " + definition + "\n");
    const auto [entry, isNew] = programs_.try_emplace(preamble + shader);
    QOpenGLShaderProgram& program = entry->second;
    if (isNew) {
        program.addShaderFromSourceCode(QOpenGLShader::Vertex, version + shaderText("quad.vert"));
        program.addShaderFromSourceCode(QOpenGLShader::Fragment,
                                        preamble + shaderText("common.glsl") + shaderText(shader));
        program.link();
    }
    program.bind();
    program.setUniformValue("head", matrixOf(viewpoint_.head()));
    program.setUniformValue("halfExtent", viewpoint_.halfExtent(pixels_));
    return program;
}

void SphereRenderer::bindImage(const QImage& image) {
    std::unique_ptr<QOpenGLTexture>& texture = textures_[image.cacheKey()];
    if (!texture) {
        GLint largest = 0;
        glGetIntegerv(GL_MAX_TEXTURE_SIZE, &largest);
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
}

void SphereRenderer::drawSketch(const Scene& scene, QSize pixels) {
    GLint screen = 0;
    glGetIntegerv(GL_FRAMEBUFFER_BINDING, &screen);
    if (!sketch_ || sketch_->size() != pixels) {
        sketch_ = std::make_unique<QOpenGLFramebufferObject>(pixels);
        glBindTexture(GL_TEXTURE_2D, sketch_->texture());
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
        if (!QOpenGLContext::currentContext()
                 ->isOpenGLES()) { // in this order of colours Mesa stretches three times as fast
            glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, pixels.width(), pixels.height(), 0, GL_BGRA,
                         GL_UNSIGNED_BYTE, nullptr);
        }
    }
    glBindFramebuffer(GL_FRAMEBUFFER, sketch_->handle());
    glViewport(0, 0, pixels.width(), pixels.height());
    drawSphere(scene);
    glBindFramebuffer(GL_FRAMEBUFFER, screen);
}

void SphereRenderer::drawSphere(const Scene& scene) {
    float level = 0;
    if (scene.texture != 0) {
        if (scene.written != nullptr) {
            glWaitSync(scene.written, 0, GL_TIMEOUT_IGNORED);
        }
        glBindTexture(GL_TEXTURE_2D, scene.texture);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    } else {
        bindImage(scene.backdrop);
        level = std::max(0.0F, std::floor(std::log2(static_cast<float>(scene.backdrop.width()) /
                                                    pixelsRound(viewpoint_, pixels_))));
    }
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_REPEAT);
    const FrameMapping& mapping = scene.mapping;
    const auto vectorOf = [](const QRectF& area) {
        return QVector4D(area.x(), area.y(), area.width(), area.height());
    };
    const bool isHeated = heatKey_ != 0;
    QOpenGLShaderProgram& program =
        useProgram("sphere.frag", mapping.projection + (isHeated ? "\n#define HEAT" : ""));
    if (isHeated) {
        // Qt 6.4's own way of going back to the first unit does not work.
        glActiveTexture(GL_TEXTURE1);
        heat_->bind();
        glActiveTexture(GL_TEXTURE0);
        program.setUniformValue("heat", 1);
    }
    program.setUniformValue("pose", matrixOf(mapping.pose));
    program.setUniformValue("eye", vectorOf(mapping.eye));
    program.setUniformValue("covered", vectorOf(mapping.covered));
    program.setUniformValue("padding", mapping.padding);
    program.setUniformValue("emptyColour", QColor(kEmptyColour));
    // Half a texel, so that nothing bleeds in from the other eye or the next face.
    program.setUniformValue("margin", QSizeF(0.5 / (mapping.eye.width() * scene.textureSize.width()),
                                             0.5 / (mapping.eye.height() * scene.textureSize.height())));
    program.setUniformValue("level", level);
    drawQuad(program, kWholeScreen);
}

void SphereRenderer::drawSprite(const Sprite& sprite) {
    const double halfHeight = std::tan(sprite.height.radians() / 2);
    const QSizeF halfSize(halfHeight * sprite.image.width() / sprite.image.height(), halfHeight);
    const std::optional<QVector4D> bounds = boundsOf(sprite.direction, halfSize, viewpoint_, pixels_);
    if (!bounds || sprite.opacity < 1.0 / 256) {
        return;
    }
    bindImage(sprite.image);
    QOpenGLShaderProgram& program = useProgram("sprite.frag");
    program.setUniformValue("card", matrixOf(Orientation::facing(sprite.direction)));
    program.setUniformValue("halfSize", halfSize);
    program.setUniformValue("lightAndCover", QPointF(sprite.opacity, sprite.glows ? 0 : sprite.opacity));
    drawQuad(program, *bounds);
}

void SphereRenderer::drawQuad(QOpenGLShaderProgram& program, const QVector4D& bounds) {
    program.setUniformValue("bounds", bounds);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}

} // namespace periphon
