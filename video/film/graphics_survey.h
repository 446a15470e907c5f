#pragma once

#include "engine/formats/info/media_info.h"
#include "video/picture/conversion.h"

#include <QString>

namespace periphon {

struct GraphicsSurvey {
    QString renderer;
    QString version;
    bool isSoftware = false;
    QString mpvVersion;
    QString hardwareDecoder; ///< libmpv's name for the film's decoder; empty for the processor
    QString warning;         ///< as in `FilmStatistics`
    QString problem;         ///< why the film was not decoded
};

/// Starts OpenGL, and decodes the first frame of the film as the player would; with no film, a tiny test
/// frame. It blocks, and must run on the main thread.
GraphicsSurvey surveyGraphics(const std::optional<PictureInfo>& film);

/// Whether the OpenGL context that is current draws on the processor.
bool isSoftwareGl();

/// Of the current context, in pixels.
int largestTextureSide();

/// The width at which `Conversion::MpvSoftware` plays where OpenGL is software. Two cores can convert this
/// much.
constexpr int kReducedWidth = 2048;
/// For the user, when `PlaneTap` misses libmpv's uploads and a film falls back to `Conversion::MpvSoftware`.
QString planesUnavailableWarning();
/// The same for a picture that libmpv cannot fit into a texture of the current context. Empty if it can.
QString oversizeWarning(const PictureInfo& picture, Conversion conversion);

/// `InView` where OpenGL is software, and else `OpenGl`, unless PERIPHON_PICTURE says `processor` or
/// `opengl`. For the window's thread, once OpenGL is known to be usable.
Conversion bestConversion();
/// Whether PERIPHON_PICTURE asks for drawing with OpenGL, even where OpenGL is software.
bool asksForOpenGl();

} // namespace periphon
