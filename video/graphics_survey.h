#pragma once

#include "engine/media/media_info.h"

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

} // namespace periphon
