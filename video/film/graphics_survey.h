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
    QString hardwareDecoder; ///< libmpv's name for the one that took the film; empty for the processor
    QString problem;         ///< why the film was not decoded
};

/// Starts OpenGL, and decodes the first frame of the film as the player would. For the window's thread, which
/// it keeps waiting.
GraphicsSurvey surveyGraphics(const std::optional<PictureInfo>& film);

/// Whether the OpenGL context that is current draws on the processor.
bool isSoftwareGl();

/// `InView` where OpenGL is software, and else `OpenGl`, unless PERIPHON_PICTURE says `processor` or
/// `opengl`. For the window's thread, once OpenGL is known to be usable.
Conversion bestConversion();
/// Whether PERIPHON_PICTURE wants the way of a graphics card, even with none.
bool asksForOpenGl();

} // namespace periphon
