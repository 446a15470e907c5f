#pragma once

#include "video/flat/view_sampler.h"
#include "video/picture/picture.h"
#include "video/view/mark_stamper.h"
#include "video/view/overlay.h"

#include <QOpenGLExtraFunctions>
#include <QOpenGLShaderProgram>
#include <QOpenGLTexture>
#include <QOpenGLVertexArrayObject>

#include <QOpenGLFramebufferObject>
#include <map>
#include <set>

namespace periphon {

/// Draws a scene from a viewpoint into the bound framebuffer. Make, use and destroy it with one GL
/// context current. The processor draws the sphere from planes, and also from a backdrop where OpenGL is
/// software.
class SphereRenderer : private QOpenGLExtraFunctions {
public:
    SphereRenderer();

    /// Mesa waits for a free buffer at a paint's first drawing. Call this before locking the picture.
    void waitForBuffer();
    /// With a `detail` below 1 the sphere is drawn with that share of the pixels, each way, and stretched.
    void draw(const Scene& scene, const Viewpoint& viewpoint, QSize pixels, double detail = 1);
    /// Over what `draw` drew last.
    void drawMarks(const std::vector<Mark>& marks, double pixelRatio);
    /// The same for marks that lie on the sphere.
    void drawMarks(const std::vector<Sprite>& marks);
    /// Whether a flat view outlines what the viewer faces.
    void setOutlinesView(bool outlines) { outlinesView_ = outlines; }
    /// Makes these parts of what has been drawn transparent.
    void cutHoles(const QRegion& holes, double pixelRatio);
    /// Premultiplied and equirectangular, to lie over the sphere; or null.
    void setHeat(const QImage& heat) { heatImage_ = heat; }
    /// Frees the textures of the images drawn so far.
    void forgetImages() { textures_.clear(); }

private:
    QOpenGLShaderProgram& useProgram(const QString& shader, const QByteArray& definition = {});
    const QOpenGLTexture& bindImage(const QImage& image);
    /// Returns the frame's highest mipmap level.
    int bindFrame(const Scene& scene);
    void bindHeat();
    /// Draws the sphere at `pixels`, by the processor if `isSampled`, and stretches it over `area`.
    void drawOffscreen(const Scene& scene, bool isSampled, QSize pixels, const QRect& area);
    void drawSphere(const Scene& scene);
    void keepOnlyMarks(const std::set<qint64>& drawn);
    void drawSprite(const Sprite& sprite);
    void drawQuad(QOpenGLShaderProgram& program, const QVector4D& bounds);

    QOpenGLVertexArrayObject noVertices_;
    std::map<QString, QOpenGLShaderProgram> programs_; // by their whole preamble and name
    std::map<qint64, std::unique_ptr<QOpenGLTexture>> textures_;
    std::set<qint64> markKeys_; // of those drawn last
    QImage heatImage_;
    qint64 heatKey_ = 0; // of what the texture holds
    std::unique_ptr<QOpenGLTexture> heat_;
    std::shared_ptr<const MeshLookup> meshInTexture_;
    std::unique_ptr<QOpenGLTexture> meshTexture_;
    std::unique_ptr<QOpenGLFramebufferObject> offscreen_; // the sphere, before it is put on the screen
    qint64 offscreenKey_ = 0; // of the sampler's image, while `offscreen_` holds it
    std::optional<MarkStamper> stamper_;
    bool isSoftware_ = false;
    bool outlinesView_ = true;
    std::optional<ViewSampler> sampler_;
    std::tuple<GLuint, std::uint64_t, int> mipmappedFrame_;
    Viewpoint viewpoint_;
    QSize pixels_;
};

/// How many pixels of picture round the horizon the view can show.
int horizonPixels(const Viewpoint& viewpoint, QSize pixels);

} // namespace periphon
