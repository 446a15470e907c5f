#include "engine/formats/photograph_tags.h"

#include "engine/formats/xml_tags.h"

#include <array>

namespace periphon::tags {
namespace {

constexpr std::string_view kExifHeader("Exif\0\0", 6);
constexpr std::size_t kMostXmpPackets = 8;

struct PhotographParts {
    Extent exif;
    std::vector<Extent> xmp;

    void addExif(const Extent& place) { exif = exif.size() > 0 ? exif : place; }
    void addXmp(const Extent& place) {
        if (xmp.size() < kMostXmpPackets) {
            xmp.push_back(place);
        }
    }
};

std::uint64_t exifNumberAt(Bytes& file, const Extent& place, int size,
                           Cursor::Order order = Cursor::Order::Big) {
    return Cursor(file.read(place.first(size)), order).number(size);
}

bool partStartsWith(Bytes& file, const Extent& place, std::string_view text) {
    return file.read(place.first(text.size())) == text;
}

PhotographParts partsOfJpeg(Bytes& file) {
    constexpr std::uint64_t kApp1 = 0xFFE1;
    constexpr std::uint64_t kStartOfScan = 0xFFDA;
    PhotographParts parts;
    for (Extent rest = file.whole().after(2); rest.size() >= 4 && file.allowsAnotherPart();) {
        const std::uint64_t marker = exifNumberAt(file, rest, 2);
        const Extent segment = rest.after(2).first(exifNumberAt(file, rest.after(2), 2));
        if (marker < 0xFF00 || marker == kStartOfScan) {
            break;
        }
        if (marker == kApp1) {
            const Extent payload = segment.after(2);
            partStartsWith(file, payload, kExifHeader) ? parts.addExif(payload) : parts.addXmp(payload);
        }
        rest = rest.after(marker == 0xFFFF ? 1 : 2 + segment.size()); // a marker may follow fill bytes
    }
    return parts;
}

PhotographParts partsOfPng(Bytes& file) {
    PhotographParts parts;
    for (Extent rest = file.whole().after(8); rest.size() >= 12 && file.allowsAnotherPart();) {
        const std::uint64_t size = exifNumberAt(file, rest, 4);
        const std::string type = file.read(rest.after(4).first(4));
        const Extent payload = rest.after(8).first(size);
        if (type == "eXIf") {
            parts.addExif(payload);
        } else if ((type == "iTXt" || type == "tEXt") && partStartsWith(file, payload, "XML:com.adobe.xmp")) {
            parts.addXmp(payload);
        }
        rest = rest.after(12 + size);
    }
    return parts;
}

PhotographParts partsOfWebp(Bytes& file) {
    PhotographParts parts;
    for (Extent rest = file.whole().after(12); rest.size() >= 8 && file.allowsAnotherPart();) {
        const std::uint64_t size = exifNumberAt(file, rest.after(4), 4, Cursor::Order::Little);
        const std::string type = file.read(rest.first(4));
        if (type == "EXIF") {
            parts.addExif(rest.after(8).first(size));
        } else if (type == "XMP ") {
            parts.addXmp(rest.after(8).first(size));
        }
        rest = rest.after(8 + size + size % 2);
    }
    return parts;
}

/// EXIF is laid out as a TIFF file, whose first directory holds the orientation, and may point to XMP.
std::optional<FrameTurn> readFirstDirectory(Bytes& file, const Extent& tiff, PhotographParts& parts) {
    constexpr std::uint64_t kOrientationTag = 0x112;
    constexpr std::uint64_t kXmpTag = 700;
    constexpr std::uint64_t kEntryBytes = 12;
    constexpr std::array<FrameTurn, 8> kTurns{{{false, false, false},
                                               {false, true, false},
                                               {false, true, true},
                                               {false, false, true},
                                               {true, false, false},
                                               {true, false, true},
                                               {true, true, true},
                                               {true, true, false}}};
    const std::string magic = file.read(tiff.first(4));
    if (magic != std::string_view("II*\0", 4) && magic != std::string_view("MM\0*", 4)) {
        return std::nullopt;
    }
    const Cursor::Order order = magic[0] == 'I' ? Cursor::Order::Little : Cursor::Order::Big;
    const Extent directory = tiff.after(exifNumberAt(file, tiff.after(4), 4, order));
    const std::string entries =
        file.read(directory.after(2).first(kEntryBytes * exifNumberAt(file, directory, 2, order)));
    std::optional<FrameTurn> turn;
    for (Cursor rest(entries); !rest.rest().empty();) {
        Cursor entry(rest.take(kEntryBytes), order);
        const std::uint64_t tag = entry.number(2);
        const bool isLong = entry.number(2) == 4;
        const std::uint64_t count = entry.number(4);
        if (tag == kOrientationTag && !turn) {
            const std::uint64_t value = entry.number(isLong ? 4 : 2);
            turn = value >= 1 && value <= kTurns.size() ? std::optional(kTurns.at(value - 1)) : std::nullopt;
        } else if (tag == kXmpTag) {
            parts.addXmp(tiff.after(entry.number(4)).first(count));
        }
    }
    return turn;
}

} // namespace

void readPhotograph(Bytes& file, FileTags& tags) {
    const std::string head = file.read(file.whole().first(12));
    const bool isJpeg = head.starts_with("\xFF\xD8\xFF");
    PhotographParts parts = isJpeg                        ? partsOfJpeg(file)
                            : head.starts_with("\x89PNG") ? partsOfPng(file)
                            : head.starts_with("RIFF") && head.ends_with("WEBP")
                                ? partsOfWebp(file)
                                : PhotographParts{file.whole()};
    const Extent tiff =
        parts.exif.after(partStartsWith(file, parts.exif, kExifHeader) ? kExifHeader.size() : 0);
    if (const std::optional<FrameTurn> turn = readFirstDirectory(file, tiff, parts)) {
        tags.tracks[0].exifTurn = turn;
    }
    if (isJpeg) { // some writers put the packet into another segment
        parts.addXmp(file.whole());
    }
    for (const Extent& place : parts.xmp) {
        const std::string bytes = file.read(place);
        std::string_view xmp = bytes;
        xmp.remove_prefix(std::min({xmp.find("<x:xmpmeta"), xmp.find("<rdf:RDF"), xmp.size()}));
        if (const PictureTags found = readSphericalXml(xmp.substr(0, xmp.find("</rdf:RDF>")));
            found.projection) {
            tags.tracks[0].version1 = found;
            return;
        }
    }
}

} // namespace periphon::tags
