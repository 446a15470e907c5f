// WAV, RF64, BW64 and Wave64.
#include "engine/formats/containers.h"
#include "engine/formats/xml_tags.h"

#include <utility>

namespace periphon::tags {
namespace {

using namespace std::string_view_literals;

constexpr auto kBFormatGuidTail = "\0\0\0\x21\x07\xD3\x11\x86\x44\xC8\xC1\xCA\0\0\0"sv;
constexpr std::uint64_t kLongestPadding = 4096;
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

/// The payloads of the first chunks of these names.
using Chunks = std::map<std::string, Extent, std::less<>>;

Chunks walkChunks(Bytes& file, FileTags& tags) {
    Chunks chunks{{"fmt ", {}}, {"iXML", {}}, {"bext", {}}, {"chna", {}},
                  {"axml", {}}, {"dbmd", {}}, {"INFO", {}}};
    const std::string magic = file.read(file.whole().first(4));
    const std::uint64_t declaredEnd =
        8 + Cursor(file.read(file.whole().after(4).first(4)), Cursor::Order::Little).number(4);
    const Framing framing = magic == "riff" ? Framing{16, 8, 8, true} : Framing{4, 4, 2, false};
    Extent rest = file.whole().after(framing.headerBytes() + framing.nameBytes);
    std::uint64_t longDataSize = kSizeIsElsewhere;
    std::uint64_t dataSizeAt = 0; // while the last chunk was the sound
    while (std::cmp_greater_equal(rest.size(), framing.headerBytes()) && file.allowsAnotherPart()) {
        const std::string bytes = file.read(rest.first(framing.headerBytes()));
        Cursor header(bytes, Cursor::Order::Little);
        const std::string_view name = header.take(framing.nameBytes).substr(0, 4);
        std::uint64_t size = header.number(framing.sizeBytes);
        size -= framing.sizeCountsHeader ? std::min<std::uint64_t>(size, framing.headerBytes()) : 0;
        size = name == "data" && size == kSizeIsElsewhere ? longDataSize : size;
        rest = rest.after(framing.headerBytes());
        const Extent payload = rest.first(size);
        const bool isOutside = !isChunkName(name) || (rest.start > declaredEnd && size > rest.size());
        if (isOutside) {
            // Sound goes on past the length in the header, which the recorder never corrected.
            if (dataSizeAt != 0 && rest.size() > kLongestPadding && !name.starts_with("ID3") &&
                !name.starts_with("APET")) {
                tags.cutOff = true;
                if (magic == "RIFF") {
                    tags.patches[dataSizeAt] = "\xFF\xFF\xFF\xFF";
                }
            }
            break;
        }
        dataSizeAt = name == "data" ? rest.start - framing.sizeBytes : 0;
        if (name == "data") {
            tags.cutOff = size > rest.size();
        } else if (name == "ds64") {
            longDataSize = Cursor(file.read(payload.after(8).first(8)), Cursor::Order::Little).number(8);
        } else if (name == "LIST" && file.read(payload.first(4)) == "INFO") {
            chunks["INFO"] = payload.after(4);
        } else if (const auto wanted = chunks.find(name);
                   wanted != chunks.end() && wanted->second.size() == 0) {
            wanted->second = payload;
        }
        rest = rest.after(size).after((framing.alignment - size % framing.alignment) % framing.alignment);
    }
    return chunks;
}

/// The payload of one entry of a LIST chunk; empty if there is none.
Extent entryOf(Bytes& file, Extent list, std::string_view name) {
    while (list.size() >= 8 && file.allowsAnotherPart()) {
        const std::string header = file.read(list.first(8));
        const std::uint64_t size = Cursor(header, Cursor::Order::Little).number(8) >> 32;
        if (header.starts_with(name)) {
            return list.after(8).first(size);
        }
        list = list.after(8 + size + size % 2);
    }
    return {};
}

void readAdmChunks(Bytes& file, Chunks& chunks, FileTags& tags) {
    const std::string chna = file.read(chunks["chna"]);
    const bool isTooLarge = chunks["axml"].size() > kLargestDescription;
    tags.adm = readAdm(chna, isTooLarge ? "" : file.read(chunks["axml"], kLargestDescription));
    if (isTooLarge && !admNeedsNoXml(chna)) {
        tags.unusable.insert("its ADM XML, which is larger than " +
                             std::to_string(kLargestDescription >> 20) + " MiB");
    }
    if (tags.adm) {
        tags.adm->isAtmos = chunks["dbmd"].size() > 0;
    }
}

} // namespace

void readWave(Bytes& file, FileTags& tags) {
    Chunks chunks = walkChunks(file, tags);
    const Extent format = chunks["fmt "];
    if (file.read(format.first(2)) == "\xFE\xFF") { // WAVE_FORMAT_EXTENSIBLE
        tags.channelMask = Cursor(file.read(format.after(20).first(4)), Cursor::Order::Little).u32();
    }
    tags.bFormat = file.read(format.after(25).first(15)) == kBFormatGuidTail;
    const std::string ixml = file.read(chunks["iXML"]);
    tags.channelNames = readIxmlNames(ixml);
    tags.fileSet = readIxmlFileSet(ixml);
    const auto textAt = [&](const Extent& extent) {
        const std::string text = file.read(extent);
        return text.substr(0, text.find('\0'));
    };
    tags.comment = textAt(entryOf(file, chunks["INFO"], "ICMT"));
    tags.bextDescription = textAt(chunks["bext"].first(256));
    tags.codingHistory = textAt(chunks["bext"].after(602));
    if (chunks["chna"].size() > 0) {
        readAdmChunks(file, chunks, tags);
    }
}

} // namespace periphon::tags
