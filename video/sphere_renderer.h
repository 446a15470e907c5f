#pragma once

#include "video/overlay.h"
#include "video/picture.h"
#include "video/viewpoint.h"

#include <QOpenGLExtraFunctions>
#include <QOpenGLShaderProgram>
#include <QOpenGLTexture>
#include <QOpenGLVertexArrayObject>

#include <QOpenGLFramebufferObject>
#include <map>
#include <set>

namespace periphon {

/// Draws a scene from a viewpoint into the bound framebuffer. Make, use and destroy it with one GL
/// context current.
class SphereRenderer : private QOpenGLExtraFunctions {
public:
    SphereRenderer();

    /// With a `detail` below 1 the sphere is drawn with that share of the pixels, each way, and stretched.
    void draw(const Scene& scene, const Viewpoint& viewpoint, QSize pixels, double detail = 1);
    /// Over what `draw` drew last.
    void drawMarks(const std::vector<Mark>& marks, double pixelRatio);
    /// Makes these parts of what has been drawn transparent.
    void cutHoles(const QRegion& holes, double pixelRatio);
    /// Premultiplied and equirectangular, to lie over the sphere; or null.
    void setHeat(const QImage& heat);
    /// Frees the textures of the images drawn so far.
    void forgetImages() { textures_.clear(); }

private:
    QOpenGLShaderProgram& useProgram(const QString& shader, const QByteArray& definition = {});
    void bindImage(const QImage& image);
    void drawSketch(const Scene& scene, QSize pixels);
    void drawSphere(const Scene& scene);
    void drawSprite(const Sprite& sprite);
    void drawQuad(QOpenGLShaderProgram& program, const QVector4D& bounds);

    QOpenGLVertexArrayObject noVertices_;
    std::map<QString, QOpenGLShaderProgram> programs_; // by their whole preamble and name
    std::map<qint64, std::unique_ptr<QOpenGLTexture>> textures_;
    std::set<qint64> markKeys_; // of those drawn last
    qint64 heatKey_ = 0;
    std::unique_ptr<QOpenGLTexture> heat_;
    std::unique_ptr<QOpenGLFramebufferObject> sketch_; // the sphere, smaller than the screen
    Viewpoint viewpoint_;
    QSize pixels_;
};

/// How many pixels of picture round the horizon the view can show.
int pixelsRound(const Viewpoint& viewpoint, QSize pixels);

} // namespace periphon
