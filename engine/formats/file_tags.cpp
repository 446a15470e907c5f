#include "engine/formats/containers.h"
#include "engine/formats/photograph_tags.h"

namespace periphon::tags {
namespace {

/// A whole Ogg file ends with a whole page that is marked as its stream's last.
bool isOggCutOff(Bytes& file) {
    constexpr std::uint64_t kLargestPage = 65'307;
    const Extent whole = file.whole();
    const std::string tail = file.read(whole.after(whole.size() - std::min(whole.size(), kLargestPage)));
    const std::size_t start = tail.rfind(std::string_view("OggS\0", 5));
    Cursor page(std::string_view(tail).substr(std::min(start, tail.size())));
    page.take(5);
    const bool isLast = (page.number(1) & 4) != 0;
    page.take(20);
    for (const unsigned char segment : page.take(page.number(1))) {
        page.take(segment);
    }
    return !isLast || page.overran();
}

} // namespace

FileTags readFileTags(std::istream& file) {
    Bytes bytes(file);
    FileTags tags;
    const std::string magic = bytes.read(bytes.whole().first(4));
    if (magic == "RIFF" || magic == "RF64" || magic == "BW64" || magic == "riff") {
        readWave(bytes, tags);
    } else if (magic == "caff") {
        readCaf(bytes, tags);
    } else if (magic == "\x1A\x45\xDF\xA3") {
        readMatroska(bytes, tags);
    } else if (magic == "OggS") {
        tags.cutOff = isOggCutOff(bytes);
    } else if (!magic.starts_with("\xFF\xD8\xFF")) { // FFmpeg takes an MP4 whatever its first box is called
        readMp4(bytes, tags);
    }
    Bytes photograph = bytes.afresh();
    readPhotograph(photograph, tags);
    if (bytes.hadTooManyParts()) {
        tags.unusable.insert("all past the first " + std::to_string(kMostParts));
    }
    return tags;
}

} // namespace periphon::tags
