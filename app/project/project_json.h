// Between a project and the object in its file, for the reader and the writer of projects.
#pragma once

#include "app/project/json_reader.h"
#include "app/project/project.h"

namespace periphon {

/// Throws InputError.
Project projectIn(const JsonReader& json);
/// Makes a project of an earlier format, which was read from `json`, mean what it meant then.
void migrate(Project& project, const JsonReader& json);

/// Relative to `folder`, so that the folder can be moved; absolute if `folder` is empty.
QString pathAsStored(const std::filesystem::path& file, const std::filesystem::path& folder);
/// Replaces the file atomically. Throws InputError.
void replaceFile(const std::filesystem::path& file, const QJsonObject& object);

} // namespace periphon
