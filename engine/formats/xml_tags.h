// Tags that are XML. Each reads as much as is well formed, and gives an empty answer for anything else.
#pragma once

#include "engine/formats/file_tags.h"

#include <string_view>

namespace periphon::tags {

/// Google's Spherical Video V1, or a photograph's Photo Sphere XMP, which uses the same names.
PictureTags readSphericalXml(std::string_view xml);
/// The name of Facebook's label, in a `Basis` and in a track's `tag`.
constexpr const char* kFacebookEvidence = "its Facebook 360 label";
/// Such as "tbe_8.2", in lower case, from any bytes that hold Facebook's XML.
std::string readFacebookLabel(std::string_view bytes);
/// Each channel's name and function, separated by a space, in the file's order.
std::vector<std::string> readIxmlNames(std::string_view xml);
/// A total or an index outside 1 to 256 is taken as not told.
FileSet readIxmlFileSet(std::string_view xml);

std::string ixmlOfNames(const std::vector<std::string>& names);
/// Spherical Video V1. `elements` are names, without their namespace, and texts.
std::string sphericalXmlOf(const std::vector<std::pair<std::string, std::string>>& elements);

} // namespace periphon::tags
