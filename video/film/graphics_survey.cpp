#include "video/film/graphics_survey.h"

#include "video/film/mpv_stepper.h"

#include <QOffscreenSurface>
#include <QOpenGLContext>
#include <QOpenGLFunctions>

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
    const Conversion conversion =
        QOpenGLContext::globalShareContext() != nullptr ? bestConversion() : Conversion::Processor;
    QOffscreenSurface surface;
    surface.create();
    QOpenGLContext context;
    if (!context.create() || !context.makeCurrent(&surface)) {
        return {.problem = QObject::tr("OpenGL does not start.")};
    }
    GraphicsSurvey survey{glText(GL_RENDERER), glText(GL_VERSION), isSoftwareGl(), versionOfMpv()};
    try {
        if (film) {
            const std::atomic<bool> never = false;
            MpvStepper stepper(*film, conversion, never);
            stepper.open();
            survey.hardwareDecoder = QString::fromStdString(stepper.hardwareDecoder());
        }
    } catch (const InputError& error) {
        survey.problem = error.what();
    }
    return survey;
}

} // namespace periphon
