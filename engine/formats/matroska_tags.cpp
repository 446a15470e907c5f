// The projection of the first picture. FFmpeg passes over a mesh without a word.
#include "engine/formats/containers.h"
#include "engine/formats/projection_data.h"

#include <bit>

namespace periphon::tags {
namespace {

enum Id : std::uint64_t {
    Segment = 0x18538067,
    Cluster = 0x1F43B675,
    Tracks = 0x1654AE6B,
    TrackEntry = 0xAE,
    Video = 0xE0,
    StereoMode = 0x53B8,
    ProjectionElement = 0x7670,
    ProjectionType = 0x7671,
    ProjectionPrivate = 0x7672,
    PoseYaw = 0x7673,
    PosePitch = 0x7674,
    PoseRoll = 0x7675
};

struct Element {
    Extent payload;
    bool overruns = false;
};

using Elements = std::multimap<std::uint64_t, Element>;

/// The number of leading zeros tells the length. The value keeps the bit that ends them.
std::pair<std::uint64_t, int> variableNumber(Cursor& cursor) {
    const int length =
        cursor.rest().empty() ? 8 : std::countl_zero(static_cast<unsigned char>(cursor.rest()[0] | 1)) + 1;
    return {cursor.number(length), length};
}

Elements elementsIn(Bytes& file, Extent rest) {
    Elements elements;
    while (rest.size() >= 2 && file.allowsAnotherPart()) {
        const std::string bytes = file.read(rest.first(16));
        Cursor header(bytes);
        const auto [id, idLength] = variableNumber(header);
        const auto [marked, sizeLength] = variableNumber(header);
        if (header.overran() || id == Cluster) {
            break;
        }
        const std::uint64_t unknown = (std::uint64_t{1} << (7 * sizeLength)) - 1;
        rest = rest.after(idLength + sizeLength);
        const std::uint64_t size = (marked & unknown) == unknown ? rest.size() : marked & unknown;
        elements.emplace(id, Element{rest.first(size), size > rest.size()});
        rest = rest.after(size);
    }
    return elements;
}

Elements childrenOf(Bytes& file, const Elements& elements, Id id) {
    const auto found = elements.find(id);
    return found != elements.end() ? elementsIn(file, found->second.payload) : Elements();
}

std::string payloadOf(Bytes& file, const Elements& elements, Id id) {
    const auto found = elements.find(id);
    return found != elements.end() ? file.read(found->second.payload, kLargestDescription) : std::string();
}

std::uint64_t toInteger(std::string_view payload) {
    return Cursor(payload).number(8);
}

double toReal(std::string_view payload) {
    return payload.size() == 4 ? std::bit_cast<float>(Cursor(payload).u32())
                               : std::bit_cast<double>(toInteger(payload));
}

void readStereoMode(std::uint64_t mode, PictureTags& picture) {
    const bool sideBySide = mode == 1 || mode == 11 || mode == 15; // 15 leaves it to a mesh
    picture.stereo = sideBySide               ? Stereo::LeftRight
                     : mode == 2 || mode == 3 ? Stereo::TopBottom
                                              : Stereo::Mono;
    picture.rightEyeFirst = mode == 2 || mode == 11;
    picture.meshPartsTheEyes = mode == 15;
}

bool readProjection(Bytes& file, const Elements& projection, PictureTags& picture) {
    const auto valueOf = [&](Id id) { return payloadOf(file, projection, id); };
    switch (toInteger(valueOf(ProjectionType))) {
    case 0:
        return true; // the default, which says nothing
    case 1:
        readEquirectangular(valueOf(ProjectionPrivate), picture);
        break;
    case 2:
        readCubemap(valueOf(ProjectionPrivate), picture);
        break;
    case 3:
        picture.isMesh = true;
        picture.mesh = valueOf(ProjectionPrivate);
        break;
    default:
        return false;
    }
    return readPose(toReal(valueOf(PoseYaw)), toReal(valueOf(PosePitch)), toReal(valueOf(PoseRoll)),
                    picture) &&
           (picture.projection || picture.isMesh);
}

} // namespace

void readMatroska(Bytes& file, FileTags& tags) {
    const Elements top = elementsIn(file, file.whole());
    tags.cutOff = top.contains(Segment) && top.find(Segment)->second.overruns;
    for (const auto& [id, entry] : childrenOf(file, childrenOf(file, top, Segment), Tracks)) {
        const Elements video =
            id == TrackEntry ? childrenOf(file, elementsIn(file, entry.payload), Video) : Elements();
        if (video.empty()) {
            continue;
        }
        PictureTags& picture = tags.tracks[0].version2;
        picture.source = "its Matroska tags";
        if (video.contains(StereoMode)) {
            readStereoMode(toInteger(payloadOf(file, video, StereoMode)), picture);
        }
        if (!readProjection(file, childrenOf(file, video, ProjectionElement), picture)) {
            tags.unusable.insert("Projection");
        }
        return;
    }
}

} // namespace periphon::tags
