// WAV, RF64, BW64 and Wave64.
#include "engine/media/tags/containers.h"
#include "engine/media/tags/xml_tags.h"

#include <utility>

namespace periphon::tags {
namespace {

using namespace std::string_view_literals;

constexpr auto kBFormatGuidTail = "\0\0\0\x21\x07\xD3\x11\x86\x44\xC8\xC1\xCA\0\0\0"sv;
constexpr std::uint64_t kSizeIsElsewhere = 0xFFFFFFFF;

struct Framing {
    int nameBytes; ///< Wave64's names are GUIDs that start with the usual four letters
    int sizeBytes;
    int alignment;
    bool sizeCountsHeader;

    int headerBytes() const { return nameBytes + sizeBytes; }
};

bool isChunkName(std::string_view name) {
    return std::ranges::all_of(name, [](char letter) { return letter >= ' ' && letter <= '~'; });
}

} // namespace

void readWave(Bytes& file, FileTags& tags) {
    const Framing framing =
        file.read(file.whole().first(4)) == "riff" ? Framing{16, 8, 8, true} : Framing{4, 4, 2, false};
    Extent rest = file.whole().after(framing.headerBytes() + framing.nameBytes);
    std::uint64_t longDataSize = kSizeIsElsewhere;
    bool followsData = false;
    while (std::cmp_greater_equal(rest.size(), framing.headerBytes()) && file.allowsAnotherPart()) {
        const std::string bytes = file.read(rest.first(framing.headerBytes()));
        Cursor header(bytes, Cursor::Order::Little);
        const std::string_view name = header.take(framing.nameBytes).substr(0, 4);
        std::uint64_t size = header.number(framing.sizeBytes);
        size -= framing.sizeCountsHeader ? std::min<std::uint64_t>(size, framing.headerBytes()) : 0;
        size = name == "data" && size == kSizeIsElsewhere ? longDataSize : size;
        rest = rest.after(framing.headerBytes());
        const Extent payload = rest.first(size);
        if (!isChunkName(name)) {
            // Sound goes on past the length in the header, which the recorder has yet to correct.
            constexpr std::uint64_t kLongestPadding = 4096;
            tags.cutOff = tags.cutOff || (followsData && rest.size() > kLongestPadding);
            return;
        }
        followsData = name == "data";
        if (followsData) {
            tags.cutOff = size > rest.size();
        } else if (name == "ds64") {
            longDataSize = Cursor(file.read(payload.after(8).first(8)), Cursor::Order::Little).number(8);
        } else if (name == "fmt ") {
            tags.bFormat = file.read(payload.after(25).first(15)) == kBFormatGuidTail;
        } else if (name == "iXML" && tags.channelNames.empty()) {
            tags.channelNames = readIxmlNames(file.read(payload));
        }
        rest = rest.after(size).after((framing.alignment - size % framing.alignment) % framing.alignment);
    }
}

} // namespace periphon::tags
