#pragma once

#include "app/session/settings.h"

#include <QImage>

namespace periphon {

/// Draws a small picture of a film or a project where the user left it, and gives it to `use` unless
/// `context` has gone by then. The picture is null if the file cannot be opened.
void drawPoster(const std::filesystem::path& file, const Settings& settings, QObject* context,
                const std::function<void(const QImage&)>& use);

} // namespace periphon
