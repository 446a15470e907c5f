#include "engine/formats/mp4_boxes.h"

namespace periphon::tags {

const Box* findBox(const Boxes& boxes, std::string_view type) {
    const auto found = std::ranges::find(boxes, type, &Box::type);
    return found != boxes.end() ? &*found : nullptr;
}

Box BoxReader::takeBox(Extent& rest) {
    const std::string bytes = file_.read(rest.first(16));
    Cursor header(bytes);
    std::uint64_t size = header.u32();
    const std::string type(header.take(4));
    const std::uint64_t headerSize = size == 1 ? 16 : 8;
    size = size == 1 ? header.number(8) : size == 0 ? rest.size() : size;
    const bool tooSmall = size < headerSize;
    Box box{type, rest.start + 4, rest.first(size).after(headerSize), tooSmall || size > rest.size()};
    rest = rest.after(tooSmall ? rest.size() : size);
    return box;
}

Boxes BoxReader::boxesIn(Extent rest) {
    Boxes boxes;
    // A fragmented film has a box for every few frames, and none of them holds a tag.
    while (rest.size() >= 8 && (boxes.empty() || boxes.back().type != "moof") && file_.allowsAnotherPart()) {
        boxes.push_back(takeBox(rest));
    }
    return boxes;
}

Boxes BoxReader::childrenOf(Boxes boxes, std::initializer_list<std::string_view> path) {
    for (const std::string_view type : path) {
        const Box* box = findBox(boxes, type);
        boxes = box != nullptr ? boxesIn(box->payload) : Boxes();
    }
    return boxes;
}

std::string BoxReader::payloadOf(const Boxes& boxes, std::string_view type) {
    const Box* box = findBox(boxes, type);
    return box != nullptr ? file_.read(box->payload) : std::string();
}

std::uint32_t fieldAfterDates(std::string_view payload) {
    Cursor header(payload);
    header.take(header.number(1) == 1 ? 19 : 11);
    return header.u32();
}

} // namespace periphon::tags
