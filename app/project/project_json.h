// Between a source and the object in its file, for the reader and the writer of projects.
#pragma once

#include "app/project/json_reader.h"
#include "app/project/source.h"

namespace periphon {

/// Throws InputError.
Source sourceIn(const JsonReader& json);

} // namespace periphon
