#include "video/film/graphics_survey.h"

#include "video/film/mpv_stepper.h"

#include <QFileInfo>
#include <QOffscreenSurface>
#include <QOpenGLContext>
#include <QOpenGLFunctions>
#include <QTemporaryFile>

namespace periphon {
namespace {

QString glText(GLenum name) {
    return reinterpret_cast<const char*>(QOpenGLContext::currentContext()->functions()->glGetString(name));
}

QString versionOfMpv() {
    const CHandle<mpv_handle, mpv_terminate_destroy> mpv(mpv_create());
    const bool starts = mpv && mpv_initialize(mpv.get()) >= 0;
    const CHandle<char, mpv_free> version(starts ? mpv_get_property_string(mpv.get(), "mpv-version")
                                                 : nullptr);
    return version ? QString(version.get()).remove("mpv ") : "?";
}

QString askedPicturePath() {
    return qEnvironmentVariable("PERIPHON_PICTURE").trimmed().toLower();
}

} // namespace

bool isSoftwareGl() {
    const QString renderer = glText(GL_RENDERER);
    return renderer.contains("llvmpipe") || renderer.contains("softpipe") || renderer.contains("Software");
}

int largestTextureSide() {
    GLint side = 0;
    QOpenGLContext::currentContext()->functions()->glGetIntegerv(GL_MAX_TEXTURE_SIZE, &side);
    return side;
}

QString planesUnavailableWarning() {
    return QObject::tr("Periphon cannot take frames straight from this version of libmpv, so films may play "
                       "with less detail, at %1 pixels wide. Pause to see full detail, and update Periphon.")
        .arg(kReducedWidth);
}

QString oversizeWarning(const PictureInfo& picture, Conversion conversion) {
    return conversion == Conversion::OpenGl && std::max(picture.width, picture.height) > largestTextureSide()
               ? QObject::tr("The graphics card takes at most %1 pixels a side, so this picture is shown "
                             "with less detail. For full detail, set PERIPHON_PICTURE=processor.")
                     .arg(largestTextureSide())
               : QString();
}

bool asksForOpenGl() {
    return askedPicturePath() == "opengl";
}

Conversion bestConversion() {
    static const bool isSoftware = [] {
        QOffscreenSurface surface;
        surface.create();
        QOpenGLContext& context = *QOpenGLContext::globalShareContext();
        const bool answer = context.makeCurrent(&surface) && isSoftwareGl();
        context.doneCurrent();
        return answer;
    }();
    return askedPicturePath() == "processor" || (isSoftware && !asksForOpenGl()) ? Conversion::InView
                                                                                 : Conversion::OpenGl;
}

GraphicsSurvey surveyGraphics(const std::optional<PictureInfo>& film) {
    const Conversion conversion = bestConversion();
    QOffscreenSurface surface;
    surface.create();
    QOpenGLContext context;
    if (!context.create() || !context.makeCurrent(&surface)) {
        return {.problem = QObject::tr("OpenGL does not start.")};
    }
    GraphicsSurvey survey{glText(GL_RENDERER), glText(GL_VERSION), isSoftwareGl(), versionOfMpv()};
    survey.warning = film ? oversizeWarning(*film, conversion) : QString();
    QTemporaryFile sample;
    if (!film && (conversion != Conversion::InView || !sample.open())) {
        return survey;
    }
    if (!film) {
        sample.write("YUV4MPEG2 W64 H32 F25:1 C420\nFRAME\n" + QByteArray(64 * 32 * 3 / 2, 0));
        sample.close();
    }
    try {
        const std::atomic<bool> never = false;
        MpvStepper stepper(film.value_or(PictureInfo{.path = QFileInfo(sample).filesystemFilePath(),
                                                     .demuxer = "yuv4mpegpipe"}),
                           survey.warning.isEmpty() ? conversion : Conversion::MpvSoftware, never);
        stepper.open();
        survey.hardwareDecoder = QString::fromStdString(stepper.hardwareDecoder());
        if (conversion == Conversion::InView && !stepper.planes()) {
            survey.warning = planesUnavailableWarning();
        }
    } catch (const InputError& error) {
        survey.problem = error.what();
    }
    return survey;
}

} // namespace periphon
