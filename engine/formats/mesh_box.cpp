#include "engine/formats/mesh_box.h"

#include "engine/base/bytes.h"

#define ZLIB_CONST
#include <zlib.h>

#include <bit>

namespace periphon::tags {
namespace {

/// Empty if it is damaged, or would be larger than a stored mesh may be.
std::string inflated(std::string_view deflated) {
    z_stream stream{.next_in = reinterpret_cast<const Bytef*>(deflated.data()),
                    .avail_in = static_cast<uInt>(deflated.size())};
    int status = inflateInit2(&stream, -MAX_WBITS);
    std::string bytes;
    while (status == Z_OK && bytes.size() < kLargestDescription) {
        bytes.resize(std::max<std::size_t>(2 * bytes.size(), 1 << 16));
        stream.next_out = reinterpret_cast<Bytef*>(bytes.data()) + stream.total_out;
        stream.avail_out = static_cast<uInt>(bytes.size() - stream.total_out);
        status = inflate(&stream, Z_NO_FLUSH);
    }
    bytes.resize(status == Z_STREAM_END ? stream.total_out : 0);
    inflateEnd(&stream);
    return bytes;
}

/// Takes numbers of any width off some bytes, high bit first. Past their end it gives zeros, and remembers
/// that.
class BitCursor {
public:
    explicit BitCursor(std::string_view bytes) : bytes_(bytes) {}

    std::uint32_t take(int count) {
        std::uint32_t value = 0;
        for (const std::size_t end = position_ + count; position_ < end; ++position_) {
            const unsigned byte = overran(1) ? 0 : static_cast<unsigned char>(bytes_[position_ / 8]);
            value = value << 1 | (byte >> (7 - position_ % 8) & 1);
        }
        return value;
    }
    /// An index is stored as the step from the one before. Returns false if it leaves the `count` there are.
    bool step(std::int64_t& index, std::size_t count) {
        const std::int64_t coded = take(static_cast<int>(std::bit_width(2 * count - 1)));
        index += coded % 2 == 0 ? coded / 2 : -(coded + 1) / 2;
        return index >= 0 && index < static_cast<std::int64_t>(count) && !overran();
    }
    void alignToByte() { position_ = (position_ + 7) / 8 * 8; }
    bool overran(std::size_t moreBits = 0) const { return position_ + moreBits > 8 * bytes_.size(); }

private:
    std::string_view bytes_;
    std::size_t position_ = 0;
};

bool readVertices(BitCursor& bits, Mesh& mesh) {
    constexpr float kLargestCoordinate = 1e6F;
    const std::size_t floatCount = bits.take(32);
    if (floatCount == 0 || floatCount > 5 * Mesh::kMostVertices || bits.overran(32 * floatCount)) {
        return false;
    }
    std::vector<float> floats(floatCount);
    for (float& value : floats) {
        value = std::bit_cast<float>(bits.take(32));
    }
    const std::size_t count = bits.take(32);
    if (count == 0 || count > Mesh::kMostVertices) {
        return false;
    }
    std::array<std::int64_t, 5> indices{};
    while (mesh.vertices.size() < count) {
        std::array<float, 5> values{};
        for (std::size_t part = 0; part < values.size(); ++part) {
            if (!bits.step(indices[part], floatCount) ||
                !(std::abs(floats[indices[part]]) < kLargestCoordinate)) {
                return false;
            }
            values[part] = floats[indices[part]];
        }
        const auto [right, up, back, u, v] = values; // v counts from the bottom
        mesh.vertices.push_back(
            {{-back, -right, up}, std::clamp(u, 0.0F, 1.0F), std::clamp(1 - v, 0.0F, 1.0F)});
    }
    bits.alignToByte();
    return true;
}

bool readTriangles(BitCursor& bits, Mesh& mesh) {
    enum ListKind { Triangles, Strip, Fan };
    std::size_t budget = 3 * Mesh::kMostTriangles;
    for (std::uint32_t lists = bits.take(32); lists > 0; --lists) {
        const std::uint32_t texture = bits.take(8);
        const std::uint32_t kind = bits.take(8);
        const std::size_t count = bits.take(32);
        if (kind > Fan || count > budget || bits.overran()) {
            return false;
        }
        budget -= count;
        std::array<int, 3> corners{};
        std::int64_t index = 0;
        for (std::size_t at = 0; at < count; ++at) {
            if (!bits.step(index, mesh.vertices.size())) {
                return false;
            }
            corners = {kind == Fan && at > 2 ? corners[0] : corners[1], corners[2], static_cast<int>(index)};
            if (texture == 0 &&
                (kind == Triangles ? at % 3 == 2 : at >= 2)) { // other textures are not the film's
                mesh.triangles.push_back(corners);
            }
        }
        bits.alignToByte();
    }
    return !mesh.triangles.empty() && mesh.triangles.size() <= Mesh::kMostTriangles;
}

} // namespace

std::vector<Mesh> readMeshes(std::string_view payload) {
    Cursor header(payload);
    header.take(8); // the version, the flags and a checksum, which players pass over
    const std::string_view encoding = header.take(4);
    const std::string boxes = encoding == "dfl8"   ? inflated(header.rest())
                              : encoding == "raw " ? std::string(header.rest())
                                                   : "";
    std::vector<Mesh> meshes;
    for (Cursor cursor(boxes); cursor.rest().size() >= 8 && meshes.size() < 2;) {
        const std::uint32_t size = std::max(cursor.u32(), 8U);
        const bool isMesh = cursor.take(4) == "mesh";
        BitCursor bits(cursor.take(size - 8));
        if (isMesh && !(readVertices(bits, meshes.emplace_back()) && readTriangles(bits, meshes.back()))) {
            return {};
        }
    }
    return meshes;
}

} // namespace periphon::tags
