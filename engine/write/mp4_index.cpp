#include "engine/write/mp4_index.h"

#include "engine/base/trouble.h"
#include "engine/formats/mp4_boxes.h"

#include <fstream>

namespace periphon {

std::string boxOf(const std::string& type, const std::string& payload) {
    return tags::bigEndian(std::ssize(payload) + 8) + type + payload;
}

std::string fullBoxOf(const std::string& type, const std::string& payload) {
    return boxOf(type, tags::bigEndian(0) + payload);
}

Mp4Index::Mp4Index(const PendingFile& file) : file_(file) {
    std::ifstream stream(file.temporary(), std::ios::binary);
    tags::Bytes bytes(stream);
    const tags::Boxes boxes = tags::BoxReader(bytes).boxesIn(bytes.whole());
    if (boxes.empty() || boxes.back().type != "moov") {
        throw InputError("The file cannot be tagged: FFmpeg wrote no moov box.");
    }
    ftyp_ = bytes.read({0, boxes.front().payload.end});
    moovAt_ = boxes.back().typeAt - 4;
    moov_ = bytes.read(bytes.whole().after(moovAt_), UINT32_MAX);
}

std::size_t Mp4Index::sizeAt(std::size_t at) const {
    return tags::Cursor(std::string_view(moov_).substr(at)).u32();
}

std::size_t Mp4Index::grow(int track, const Path& path, std::int64_t bytes) {
    std::size_t start = 0;
    for (std::size_t at = 0, end = moov_.size(); const std::string_view type : path) {
        for (int skip = type == "trak" ? track : 0;
             !type.empty() && (moov_.compare(at + 4, 4, type) != 0 || skip-- > 0);) {
            at += std::max<std::size_t>(sizeAt(at), 8);
            if (at + 8 > end) {
                throw InputError("The file cannot be tagged: FFmpeg wrote no " + std::string(type) + " box.");
            }
        }
        start = at;
        end = at + sizeAt(at);
        moov_.replace(at, 4, tags::bigEndian(static_cast<std::int64_t>(sizeAt(at)) + bytes));
        at += type == "stsd" ? 16 : 8;
    }
    return start;
}

void Mp4Index::addInside(int track, const Path& path, const std::string& extra,
                         std::optional<std::size_t> firstChild) {
    const std::size_t start = grow(track, path, std::ssize(extra));
    const std::size_t end = start + sizeAt(start) - extra.size();
    std::size_t at = firstChild ? start + 8 + *firstChild : end;
    while (at + 8 <= end && sizeAt(at) >= 8) {
        at += sizeAt(at);
    }
    moov_.insert(std::min(at, end), extra);
}

void Mp4Index::replace(int track, const Path& path, const std::string& box) {
    const std::size_t size = sizeAt(grow(track, path, 0));
    moov_.replace(grow(track, path, std::ssize(box) - static_cast<std::int64_t>(size)), size, box);
}

void Mp4Index::setMatrixOfFirstTrack(const std::string& matrix) {
    const std::size_t payload = grow(0, {"moov", "trak", "tkhd"}, 0) + 8;
    moov_.replace(payload + (moov_.at(payload) == 1 ? 52 : 40), matrix.size(), matrix);
}

void Mp4Index::setLanguage(int track, const std::string& language) {
    int packed = 0;
    for (const char letter : language) {
        packed = packed << 5 | (letter - 0x60);
    }
    if (packed != 0) {
        const std::size_t payload = grow(track, {"moov", "trak", "mdia", "mdhd"}, 0) + 8;
        moov_.replace(payload + (moov_.at(payload) == 1 ? 32 : 20), 2, tags::bigEndian(packed, 2));
    }
}

void Mp4Index::disable(int track) {
    moov_.at(grow(track, {"moov", "trak", "tkhd"}, 0) + 11) &= ~1;
}

void Mp4Index::addUserData(int track, const std::string& box) {
    const std::size_t start = grow(track, {"moov", "trak"}, 0);
    for (std::size_t at = start + 8; at < start + sizeAt(start); at += std::max<std::size_t>(sizeAt(at), 8)) {
        if (moov_.compare(at + 4, 4, "udta") == 0) {
            addInside(track, {"moov", "trak", "udta"}, box);
            return;
        }
    }
    addInside(track, {"moov", "trak"}, boxOf("udta", box));
}

void Mp4Index::replaceBrand(std::string_view old, std::string_view brand) {
    constexpr std::size_t kFirstCompatible = 16;
    const std::size_t at = ftyp_.find(old, kFirstCompatible);
    if (at == std::string::npos) {
        throw InputError("The file cannot be tagged: FFmpeg wrote no " + std::string(old) + " brand.");
    }
    ftyp_.replace(at, brand.size(), brand);
}

void Mp4Index::save() const {
    std::error_code error;
    resize_file(file_.temporary(), moovAt_, error);
    file_.writeAt(moovAt_, moov_);
    file_.writeAt(0, ftyp_);
}

} // namespace periphon
