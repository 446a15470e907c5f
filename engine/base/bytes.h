// Reading the bytes of a file that may be cut off, or lie about its sizes.
#pragma once

#include <algorithm>
#include <cstdint>
#include <istream>
#include <string>
#include <string_view>

namespace periphon::tags {

/// The most bytes that are read of one box, chunk or element.
constexpr std::uint64_t kLargestTag = 1 << 20;
/// The limit for ADM's XML and for a mesh, which are larger in real files.
constexpr std::uint64_t kLargestDescription = 8 << 20;
/// The most boxes, chunks or elements that are looked at in one file.
constexpr int kMostParts = 100'000;

/// Reads numbers from the front of a byte string. Past the end it returns zeros and sets `overran`.
class Cursor {
public:
    enum class Order { Big, Little };

    explicit Cursor(std::string_view bytes, Order order = Order::Big) : rest_(bytes), order_(order) {}

    std::string_view take(std::uint64_t count) {
        overran_ = overran_ || count > rest_.size();
        const std::string_view taken = rest_.substr(0, count);
        rest_.remove_prefix(taken.size());
        return taken;
    }
    std::uint64_t number(int size) {
        std::uint64_t value = 0;
        int shift = 0;
        for (const unsigned char byte : take(size)) {
            value = order_ == Order::Big ? value << 8 | byte : value | std::uint64_t{byte} << shift;
            shift += 8;
        }
        return value;
    }
    std::uint32_t u32() { return static_cast<std::uint32_t>(number(4)); }
    std::string_view rest() const { return rest_; }
    bool overran() const { return overran_; }

private:
    std::string_view rest_;
    Order order_;
    bool overran_ = false;
};

inline std::string bigEndian(std::int64_t value, int bytes = 4) {
    std::string text;
    for (int byte = bytes - 1; byte >= 0; --byte) {
        text += static_cast<char>(value >> (8 * byte));
    }
    return text;
}

/// Offsets in a file.
struct Extent {
    std::uint64_t start = 0;
    std::uint64_t end = 0;

    std::uint64_t size() const { return end - start; }
    Extent after(std::uint64_t count) const { return {start + std::min(count, size()), end}; }
    Extent first(std::uint64_t count) const { return {start, start + std::min(count, size())}; }
};

class Bytes {
public:
    explicit Bytes(std::istream& stream)
        : stream_(stream), size_(std::max<std::streamoff>(0, stream.seekg(0, std::ios::end).tellg())) {}

    Extent whole() const { return {0, size_}; }
    std::string read(const Extent& extent, std::uint64_t most = kLargestTag) {
        std::string bytes(std::min(extent.size(), most), 0);
        stream_.clear();
        stream_.seekg(static_cast<std::streamoff>(extent.start)).read(bytes.data(), std::ssize(bytes));
        bytes.resize(stream_.gcount());
        return bytes;
    }
    /// False once `kMostParts` have been asked for.
    bool allowsAnotherPart() { return ++parts_ <= kMostParts; }
    bool hadTooManyParts() const { return parts_ > kMostParts; }
    /// The same file, with no parts counted yet.
    Bytes afresh() const { return Bytes(stream_); }

private:
    std::istream& stream_;
    std::uint64_t size_;
    int parts_ = 0;
};

} // namespace periphon::tags
