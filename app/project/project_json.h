// Between a project and the object in its file, for the reader and the writer of projects.
#pragma once

#include "app/project/json_reader.h"
#include "app/project/project.h"

namespace periphon {

/// Throws InputError.
Project projectIn(const JsonReader& json);

} // namespace periphon
