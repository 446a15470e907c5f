// Between Qt's strings and the engine's paths.
#pragma once

#include "engine/base/utf8_path.h"

#include <QString>

#include <filesystem>

namespace periphon {

inline std::filesystem::path toPath(const QString& text) {
    return text.toStdU16String();
}

inline QString toText(const std::filesystem::path& path) {
    return QString::fromStdString(utf8Of(path));
}

} // namespace periphon
