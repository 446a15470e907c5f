#include "engine/formats/xml_tags.h"

#include "engine/base/text.h"

#include <pugixml.hpp>

#include <charconv>
#include <sstream>

namespace periphon::tags {
namespace {

constexpr int kMostNames = 256;

pugi::xml_document parse(std::string_view xml) {
    pugi::xml_document document;
    document.load_buffer(xml.data(), xml.size()); // after an error it keeps what came before
    return document;
}

std::string serialised(const pugi::xml_document& document) {
    std::ostringstream text;
    document.save(text, "", pugi::format_raw);
    return text.str();
}

std::string_view withoutPrefix(std::string_view name) {
    return name.substr(name.find(':') + 1);
}

/// The text of the first element or attribute of this name, in lower case.
std::string valueOf(const pugi::xml_document& document, std::string_view name) {
    std::string value;
    document.find_node([&](const pugi::xml_node& node) {
        const pugi::xml_attribute attribute = node.find_attribute(
            [&](const pugi::xml_attribute& each) { return withoutPrefix(each.name()) == name; });
        value = withoutPrefix(node.name()) == name ? node.child_value() : attribute.value();
        return !value.empty();
    });
    return lowerCase(trimmed(value));
}

double numberOf(const pugi::xml_document& document, std::string_view name) {
    const std::string text = valueOf(document, name);
    double number = 0;
    std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), text.data() + text.size(), number);
    return std::abs(number) < 1e7 ? number : 0;
}

Crop cropOf(const pugi::xml_document& document) {
    const auto edges = [&](const std::string& size, const std::string& start) {
        const double full = numberOf(document, "FullPano" + size + "Pixels");
        const double part = numberOf(document, "CroppedAreaImage" + size + "Pixels");
        const double before = numberOf(document, "CroppedArea" + start + "Pixels");
        return full > 0 && part > 0 ? std::pair(before / full, (full - part - before) / full)
                                    : std::pair(0.0, 0.0);
    };
    const auto [left, right] = edges("Width", "Left");
    const auto [top, bottom] = edges("Height", "Top");
    const Crop crop{left, right, top, bottom};
    return crop.isSound() ? crop : Crop();
}

/// A photograph's headings are compass bearings. The picture is not turned by its own heading, or it would
/// leave its sound.
void readPhotoSpherePose(const pugi::xml_document& document, PictureTags& picture) {
    const auto angle = [&](const char* name) { return Degrees(numberOf(document, name)); };
    picture.pose = {{}, angle("PosePitchDegrees").wrapped(), angle("PoseRollDegrees").wrapped()};
    const Degrees yaw = (angle("PoseHeadingDegrees") - angle("InitialViewHeadingDegrees")).wrapped();
    const double across = 0.5 - yaw.value() / 360;
    const bool isCovered = across >= picture.crop.left && across <= 1 - picture.crop.right;
    picture.initialView.yaw =
        isCovered && !valueOf(document, "InitialViewHeadingDegrees").empty() ? yaw : 0_deg;
}

} // namespace

PictureTags readSphericalXml(std::string_view xml) {
    const pugi::xml_document document = parse(xml);
    const std::string projection = valueOf(document, "ProjectionType");
    const std::string spherical = valueOf(document, "Spherical");
    PictureTags picture;
    if (spherical == "false" ||
        (projection != "equirectangular" && (spherical != "true" || !projection.empty()))) {
        return picture;
    }
    picture.source = spherical.empty() ? "its Photo Sphere tags" : "its spherical v1 tags";
    picture.projection = Projection::Equirectangular;
    picture.stereo = stereoFromKey(valueOf(document, "StereoMode"));
    picture.crop = cropOf(document);
    picture.initialView = {-Degrees(numberOf(document, "InitialViewHeadingDegrees")).wrapped(),
                           Degrees(numberOf(document, "InitialViewPitchDegrees")).wrapped(),
                           Degrees(numberOf(document, "InitialViewRollDegrees")).wrapped()};
    if (spherical.empty()) {
        readPhotoSpherePose(document, picture);
    }
    return picture;
}

std::string readFacebookLabel(std::string_view bytes) {
    const pugi::xml_document document =
        parse(bytes.substr(std::min(bytes.find("<AudioChannelConfiguration"), bytes.size())));
    return valueOf(document, "schemeIdUri").find("fb360") != std::string::npos ? valueOf(document, "value")
                                                                               : "";
}

std::vector<std::string> readIxmlNames(std::string_view xml) {
    const pugi::xml_document document = parse(xml);
    std::vector<std::string> names;
    for (const pugi::xml_node& track : document.child("BWFXML").child("TRACK_LIST").children("TRACK")) {
        const int number = track.child("INTERLEAVE_INDEX").text().as_int(static_cast<int>(names.size()) + 1);
        if (number >= 1 && number <= kMostNames) {
            names.resize(std::max<std::size_t>(names.size(), number));
            names[number - 1] =
                trimmed(std::string(track.child_value("NAME")) + " " + track.child_value("FUNCTION"));
        }
    }
    return names;
}

FileSet readIxmlFileSet(std::string_view xml) {
    const pugi::xml_document document = parse(xml);
    const pugi::xml_node set = document.child("BWFXML").child("FILE_SET");
    const auto counted = [](int number) { return number >= 1 && number <= kMostNames ? number : 0; };
    const pugi::xml_text index = set.child("FILE_SET_INDEX").text();
    const std::string word = lowerCase(trimmed(index.get()));
    const bool isLetter = word.size() == 1 && word[0] >= 'a' && word[0] <= 'z';
    return {trimmed(set.child_value("FAMILY_UID")), counted(set.child("TOTAL_FILES").text().as_int()),
            isLetter ? word[0] - 'a' + 1 : counted(index.as_int())};
}

std::string ixmlOfNames(const std::vector<std::string>& names) {
    pugi::xml_document document;
    document.load_string(R"(<?xml version="1.0" encoding="UTF-8"?><BWFXML/>)", pugi::parse_declaration);
    document.child("BWFXML").append_child("IXML_VERSION").text() = "2.10";
    pugi::xml_node list = document.child("BWFXML").append_child("TRACK_LIST");
    list.append_child("TRACK_COUNT").text() = names.size();
    for (std::size_t index = 0; index < names.size(); ++index) {
        pugi::xml_node track = list.append_child("TRACK");
        track.append_child("CHANNEL_INDEX").text() = index + 1;
        track.append_child("INTERLEAVE_INDEX").text() = index + 1;
        track.append_child("NAME").text() = names[index].c_str();
    }
    return serialised(document);
}

std::string sphericalXmlOf(const std::vector<std::pair<std::string, std::string>>& elements) {
    pugi::xml_document document;
    pugi::xml_node root = document.append_child("rdf:SphericalVideo");
    root.append_attribute("xmlns:rdf") = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
    root.append_attribute("xmlns:GSpherical") = "http://ns.google.com/videos/1.0/spherical/";
    for (const auto& [name, text] : elements) {
        root.append_child(("GSpherical:" + name).c_str()).text() = text.c_str();
    }
    return serialised(document);
}

} // namespace periphon::tags
