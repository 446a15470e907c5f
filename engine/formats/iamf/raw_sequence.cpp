// A raw sequence has no index and no timestamps, so its OBU headers are scanned once.
#include "engine/formats/iamf/sequence.h"

#include <bitset>
#include <cmath>

namespace periphon::iamf {
namespace {

class RawIndexer {
public:
    RawIndexer(tags::Bytes& file, Sequence& sequence) : file_(file), sequence_(sequence) {
        for (const auto& [id, element] : sequence.descriptors.elements) {
            for (const std::uint32_t substream : element.substreams) {
                places_.try_emplace(substream, places_.size());
            }
        }
    }

    void run(std::uint64_t position) {
        const std::uint64_t first = position;
        for (int alike = 0; position < file_.whole().end;) {
            const std::uint64_t size = sizeOfUnitAt(position);
            if (size == 0) {
                position = recover(first, position);
                continue;
            }
            alike = !sequence_.units.empty() && sequence_.units.back().size == size ? alike + 1 : 0;
            for (int count = alike >= kSkippedUnits && hasSameUnitAhead(position, size) ? kSkippedUnits : 1;
                 count > 0; --count) {
                sequence_.addUnit(position, size);
                position += size;
            }
        }
    }

private:
    /// Units of PCM are all of one size, and going through each would read the whole file.
    static constexpr int kSkippedUnits = 64;

    bool hasSameUnitAhead(std::uint64_t position, std::uint64_t size) {
        const bool isPcm = sequence_.descriptors.firstConfig().codec == Codec::Pcm;
        return isPcm && sizeOfUnitAt(position + kSkippedUnits * size) == size;
    }

    std::string_view bytesAt(std::uint64_t position) {
        constexpr std::uint64_t kWindow = 64 << 10;
        const std::uint64_t end = windowStart_ + window_.size();
        if (position < windowStart_ || position >= end ||
            (position + kLongestHeader > end && end < file_.whole().end)) {
            windowStart_ = position;
            window_ = file_.read(file_.whole().after(position), kWindow);
        }
        return std::string_view(window_).substr(position - windowStart_, kLongestHeader);
    }

    /// 0 unless a whole unit starts there.
    std::uint64_t sizeOfUnitAt(std::uint64_t start) {
        std::bitset<kMostDescriptors> seen;
        std::uint64_t position = start;
        for (std::size_t frames = 0, count = 0; frames < places_.size(); ++count, ++headersRead_) {
            const std::optional<ObuHeader> header = readObuHeader(bytesAt(position));
            if (!header || count == kMaxObusPerUnit ||
                (header->type == ObuType::SequenceHeader && !header->isRedundant)) {
                return 0;
            }
            position += header->size();
            if (const auto place = places_.find(header->substream);
                header->type == ObuType::Frame && place != places_.end()) {
                if (seen[place->second]) {
                    return 0;
                }
                seen[place->second] = true;
                ++frames;
            }
        }
        return position <= file_.whole().end && position - start <= kLargestUnit ? position - start : 0;
    }

    /// Returns the position of the next intact unit, or the file's end. Lost bytes become empty units,
    /// counted by the mean unit size.
    std::uint64_t recover(std::uint64_t first, std::uint64_t broken) {
        constexpr std::uint64_t kFarthest = 8 << 20;
        constexpr std::int64_t kMostHeadersSearched = 5'000'000;
        sequence_.hasMoreSequences = startsASequence(bytesAt(broken));
        const std::uint64_t last = sequence_.units.empty() ? broken : sequence_.units.back().start;
        const int usualType = Fields(bytesAt(last)).byte() >> 3;
        const std::int64_t mostHeaders = headersRead_ + kMostHeadersSearched - headersSearched_;
        const std::uint64_t end =
            sequence_.hasMoreSequences ? 0 : std::min(broken + kFarthest, file_.whole().end);
        for (std::uint64_t position = broken + 1; position < end && headersRead_ < mostHeaders; ++position) {
            const std::uint64_t size =
                Fields(bytesAt(position)).byte() >> 3 == usualType ? sizeOfUnitAt(position) : 0;
            if (size > 0 &&
                (position + size == file_.whole().end || startsTwoMoreUnits(position + size, usualType))) {
                const double mean = broken > first ? static_cast<double>(broken - first) /
                                                         static_cast<double>(sequence_.units.size())
                                                   : static_cast<double>(size);
                for (auto lost = std::llround(static_cast<double>(position - broken) / mean); lost > 0;
                     --lost) {
                    sequence_.addUnit(broken, 0);
                }
                headersSearched_ = headersRead_ + kMostHeadersSearched - mostHeaders;
                sequence_.isDamaged = true;
                return position;
            }
        }
        sequence_.isCutOff = !sequence_.hasMoreSequences;
        return file_.whole().end;
    }

    /// Random bytes may look like one unit, but hardly like three in a row.
    bool startsTwoMoreUnits(std::uint64_t position, int usualType) {
        for (int count = 0; count < 2 && position < file_.whole().end; ++count) {
            const std::uint64_t size =
                Fields(bytesAt(position)).byte() >> 3 == usualType ? sizeOfUnitAt(position) : 0;
            if (size == 0) {
                return false;
            }
            position += size;
        }
        return true;
    }

    tags::Bytes& file_;
    Sequence& sequence_;
    std::map<std::uint32_t, std::size_t> places_; // of each substream, among all
    std::string window_;
    std::uint64_t windowStart_ = 0;
    std::int64_t headersRead_ = 0;
    std::int64_t headersSearched_ = 0; // the part of them that was read while recovering
};

} // namespace

void Sequence::addUnit(std::uint64_t start, std::uint64_t size) {
    if (units.size() == kMostUnits || size > kLargestUnit) {
        throw Fault("has more than " + std::to_string(kMostUnits) +
                    " temporal units, or one of over 16 MiB, the limits for IAMF");
    }
    units.push_back({start, size});
}

Sequence indexRawSequence(std::istream& file) {
    tags::Bytes bytes(file);
    const std::string head = bytes.read(bytes.whole(), kLargestDescriptors);
    std::string_view rest = head;
    Sequence sequence{takeDescriptors(rest)};
    RawIndexer(bytes, sequence).run(head.size() - rest.size());
    return sequence;
}

} // namespace periphon::iamf
