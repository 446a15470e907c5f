#include "engine/formats/exif.h"

#include <array>

namespace periphon::tags {
namespace {

constexpr std::string_view kExifHeader("Exif\0\0", 6);

std::uint64_t exifNumberAt(Bytes& file, const Extent& place, int size,
                           Cursor::Order order = Cursor::Order::Big) {
    return Cursor(file.read(place.first(size)), order).number(size);
}

Extent exifInJpeg(Bytes& file) {
    constexpr std::uint64_t kApp1 = 0xFFE1;
    constexpr std::uint64_t kStartOfScan = 0xFFDA;
    for (Extent rest = file.whole().after(2); rest.size() >= 4 && file.allowsAnotherPart();) {
        const std::uint64_t marker = exifNumberAt(file, rest, 2);
        const Extent segment = rest.after(2).first(exifNumberAt(file, rest.after(2), 2));
        if (marker < 0xFF00 || marker == kStartOfScan) {
            break;
        }
        if (marker == kApp1 && file.read(segment.after(2).first(kExifHeader.size())) == kExifHeader) {
            return segment.after(2);
        }
        rest = rest.after(marker == 0xFFFF ? 1 : 2 + segment.size()); // a marker may follow fill bytes
    }
    return {};
}

Extent exifInPng(Bytes& file) {
    for (Extent rest = file.whole().after(8); rest.size() >= 12 && file.allowsAnotherPart();) {
        const std::uint64_t size = exifNumberAt(file, rest, 4);
        if (file.read(rest.after(4).first(4)) == "eXIf") {
            return rest.after(8).first(size);
        }
        rest = rest.after(12 + size);
    }
    return {};
}

Extent exifInWebp(Bytes& file) {
    for (Extent rest = file.whole().after(12); rest.size() >= 8 && file.allowsAnotherPart();) {
        const std::uint64_t size = exifNumberAt(file, rest.after(4), 4, Cursor::Order::Little);
        if (file.read(rest.first(4)) == "EXIF") {
            return rest.after(8).first(size);
        }
        rest = rest.after(8 + size + size % 2);
    }
    return {};
}

/// EXIF is laid out as a TIFF file, whose first directory holds the orientation.
std::optional<FrameTurn> orientationInTiff(Bytes& file, const Extent& tiff) {
    constexpr std::uint64_t kOrientationTag = 0x112;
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
    for (Cursor rest(entries); !rest.rest().empty();) {
        Cursor entry(rest.take(kEntryBytes), order);
        if (entry.number(2) == kOrientationTag) {
            const bool isLong = entry.number(2) == 4;
            entry.take(4);
            const std::uint64_t value = entry.number(isLong ? 4 : 2);
            return value >= 1 && value <= kTurns.size() ? std::optional(kTurns.at(value - 1)) : std::nullopt;
        }
    }
    return std::nullopt;
}

} // namespace

std::optional<FrameTurn> readExifOrientation(Bytes& file) {
    const std::string head = file.read(file.whole().first(12));
    const Extent exif = head.starts_with("\xFF\xD8\xFF")                     ? exifInJpeg(file)
                        : head.starts_with("\x89PNG")                        ? exifInPng(file)
                        : head.starts_with("RIFF") && head.ends_with("WEBP") ? exifInWebp(file)
                                                                             : file.whole();
    const bool hasHeader = file.read(exif.first(kExifHeader.size())) == kExifHeader;
    return orientationInTiff(file, exif.after(hasHeader ? kExifHeader.size() : 0));
}

} // namespace periphon::tags
