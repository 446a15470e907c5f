#include "app/features/doctor/checks.h"

#include "app/paths.h"
#include "engine/device/library_versions.h"
#include "engine/probe/probe.h"
#include "video/film/graphics_survey.h"
#include "video/headset/headset.h"
#include "video/view/sphere_view.h"

#include <QGuiApplication>
#include <QScreen>

namespace periphon {
namespace {

Diagnosis checkDisplay() {
    const QString platform = QGuiApplication::platformName();
    const QScreen* screen = QGuiApplication::primaryScreen();
    if (screen == nullptr || (platform != "xcb" && !platform.startsWith("wayland"))) {
        return {"display", Diagnosis::Status::Warning,
                QObject::tr("Qt draws on %1, which is not a desktop. Unset QT_QPA_PLATFORM.").arg(platform)};
    }
    const QString system = platform != "xcb"                                ? "Wayland"
                           : qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") ? "X11"
                                                                            : "X11 under Wayland";
    return {"display", Diagnosis::Status::Ok,
            QObject::tr("%1; screens: %2, the first %3 x %4 at a scale of %5.")
                .arg(system)
                .arg(QGuiApplication::screens().size())
                .arg(screen->size().width())
                .arg(screen->size().height())
                .arg(screen->devicePixelRatio())};
}

Diagnosis checkDecoding(const std::optional<PictureInfo>& film, const GraphicsSurvey& survey) {
    const auto say = [](Diagnosis::Status status, const QString& text) {
        return Diagnosis{"hardware-decoding", status, text};
    };
    const QString remedy = QObject::tr(" For large films, install the graphics card's VA-API or NVDEC driver "
                                       "(on Debian, va-driver-all or libnvcuvid1).");
    if (film) {
        const QString size = QString("%1 x %2").arg(film->width).arg(film->height);
        return survey.hardwareDecoder.isEmpty()
                   ? say(Diagnosis::Status::Warning,
                         QObject::tr("This film (%1) is decoded by the processor.").arg(size) + remedy)
                   : say(Diagnosis::Status::Ok, QObject::tr("This film (%1) is decoded in hardware, by %2.")
                                                    .arg(size, survey.hardwareDecoder));
    }
    const std::string found = workingHardwareDecoder();
    return found.empty()
               ? say(Diagnosis::Status::Warning,
                     QObject::tr("No hardware decoder starts, so the processor decodes.") + remedy)
               : say(Diagnosis::Status::Ok, QObject::tr("A hardware decoder (%1) starts. \"periphon doctor "
                                                        "FILM\" tells whether it takes a film.")
                                                .arg(found.c_str()));
}

} // namespace

Diagnoses checkHeadset() {
    const HeadsetSurvey survey = Headset::survey();
    return {{"headset", survey.isOk ? Diagnosis::Status::Ok : Diagnosis::Status::Warning, survey.text}};
}

Diagnoses checkGraphics(const QString& film) {
    Diagnoses found{checkDisplay()};
    if (!SphereView::isOpenGlUsable()) {
        return found << Diagnosis{
                   "opengl", Diagnosis::Status::Error,
                   QObject::tr("OpenGL 3.2 does not start, so there is no picture. Install the graphics "
                               "card's driver, or Mesa (on Debian, libgl1-mesa-dri).")};
    }
    std::optional<PictureInfo> picture;
    QString trouble;
    try {
        picture = film.isEmpty() ? std::nullopt : probe({toPath(film)}).picture;
    } catch (const InputError& error) {
        trouble = error.what();
    }
    picture = picture && !picture->isStill ? picture : std::nullopt;
    const GraphicsSurvey survey = surveyGraphics(picture);
    const QString text =
        QString("%1; OpenGL %2; libmpv %3.").arg(survey.renderer, survey.version, survey.mpvVersion);
    found << (survey.isSoftware
                  ? Diagnosis{"opengl", Diagnosis::Status::Warning,
                              text + QObject::tr(" The processor draws the picture, so a large film may drop "
                                                 "frames. Install the graphics card's driver.")}
                  : Diagnosis{"opengl", Diagnosis::Status::Ok, text});
    if (!survey.warning.isEmpty()) {
        found << Diagnosis{"picture-detail", Diagnosis::Status::Warning, survey.warning};
    }
    trouble = trouble.isEmpty() ? survey.problem : trouble;
    return found << (trouble.isEmpty() ? checkDecoding(picture, survey)
                                       : Diagnosis{"hardware-decoding", Diagnosis::Status::Error,
                                                   withoutNames(trouble) +
                                                       QObject::tr(" Name a film that plays, or none.")});
}

} // namespace periphon
