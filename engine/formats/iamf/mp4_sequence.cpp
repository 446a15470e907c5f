// In an MP4 each sample is a temporal unit. FFmpeg's versions differ in what they make of such a track, so
// its tables are read here.
#include "engine/formats/iamf/sequence.h"
#include "engine/formats/mp4_boxes.h"

#include <utility>

namespace periphon::iamf {
namespace {

using tags::Box;
using tags::Boxes;
using tags::Cursor;

class Mp4Indexer : tags::BoxReader {
public:
    Mp4Indexer(tags::Bytes& file, std::uint32_t trackId) : BoxReader(file), trackId_(trackId) {}

    Sequence run() {
        const Boxes moov = childrenOf(boxesIn(file().whole()), {"moov"});
        const auto trak = std::ranges::find_if(moov, [this](const Box& box) {
            return box.type == "trak" && trackIdOf(boxesIn(box.payload)) == trackId_;
        });
        const Boxes track = trak != moov.end() ? boxesIn(trak->payload) : Boxes();
        const Boxes table = childrenOf(track, {"mdia", "minf", "stbl"});
        readDescriptors(table);
        ticks_ = ticksIn(payloadOf(childrenOf(track, {"mdia"}), "mdhd"));
        readEdits(payloadOf(childrenOf(track, {"edts"}), "elst"), ticksIn(payloadOf(moov, "mvhd")));
        readTables(table);
        for (const Box& box : childrenOf(moov, {"mvex"})) {
            const std::string payload = file().read(box.payload.first(24));
            Cursor trex(payload);
            trex.take(4);
            if (box.type == "trex") {
                const std::uint32_t id = trex.u32();
                trex.take(8);
                usualSizes_[id] = trex.u32();
            }
        }
        readFragments();
        return std::move(sequence_);
    }

private:
    static double ticksIn(const std::string& header) { return std::max(tags::fieldAfterDates(header), 1U); }

    void readDescriptors(const Boxes& table) {
        const Box* stsd = tags::findBox(table, "stsd");
        const Boxes entries = stsd != nullptr ? boxesIn(stsd->payload.after(8)) : Boxes();
        const Boxes inside = entries.empty() ? entries : boxesIn(entries.front().payload.after(28));
        const Box* iacb = tags::findBox(inside, "iacb");
        const std::string payload = payloadOf(inside, "iacb");
        Fields fields(payload);
        if (fields.byte() != 1) {
            throw Fault("is damaged: its IAMF track has no iacb box of a known version");
        }
        const std::uint32_t size = fields.leb128();
        sequence_.descriptorsAt = iacb->payload.start + payload.size() - fields.rest().size();
        std::string_view bytes = fields.take(size);
        sequence_.descriptors = takeDescriptors(bytes);
    }

    /// Empty edits are a delay. Of the others, only the first is followed.
    void readEdits(const std::string& elst, double movieTicks) {
        Cursor cursor(elst);
        const int width = cursor.number(1) == 1 ? 8 : 4;
        cursor.take(7);
        for (bool hasBegun = false; cursor.rest().size() >= 12;) {
            const auto length = static_cast<double>(cursor.number(width));
            const std::uint64_t start = cursor.number(width);
            cursor.take(4);
            if (start >> (8 * width - 1) != 0) {
                sequence_.delay += hasBegun ? 0 : length / movieTicks;
            } else if (std::exchange(hasBegun, true)) {
                sequence_.hasMoreSequences = true;
            } else {
                sequence_.editStart = static_cast<double>(start) / ticks_;
                sequence_.editLength = length > 0 ? (length + 1) / movieTicks : 0;
            }
        }
    }

    /// Returns false once the file has ended, or a sample has had descriptors other than the first entry's.
    bool add(std::uint64_t start, std::uint64_t size, std::uint32_t entry) {
        hasLeftTheFirstEntry_ = hasLeftTheFirstEntry_ || entry > 1;
        if (hasLeftTheFirstEntry_) {
            sequence_.hasMoreSequences = true;
            return false;
        }
        const std::uint64_t end = file().whole().end;
        sequence_.isCutOff = sequence_.isCutOff || start > end || size > end - start;
        if (!sequence_.isCutOff) {
            sequence_.addUnit(start, size);
        }
        return !sequence_.isCutOff;
    }

    void readTables(const Boxes& table) {
        const auto tableOf = [&](const char* type) {
            const Box* box = tags::findBox(table, type);
            return box != nullptr ? file().read(box->payload.after(4), 12 * kMostUnits) : std::string();
        };
        const bool isLarge = tags::findBox(table, "co64") != nullptr;
        const std::array bytes{tableOf("stsz"), tableOf("stsc"), tableOf(isLarge ? "co64" : "stco")};
        Cursor sizes(bytes[0]);
        Cursor runs(bytes[1]);
        Cursor chunks(bytes[2]);
        const std::uint32_t sizeOfAll = sizes.u32();
        std::uint32_t left = sizes.u32();
        runs.take(4);
        chunks.take(4);
        std::uint32_t samplesPerChunk = 0;
        std::uint32_t entry = 1;
        for (std::uint32_t chunk = 1; left > 0 && !chunks.rest().empty(); ++chunk) {
            if (runs.rest().size() >= 12 && Cursor(runs.rest()).u32() <= chunk) {
                samplesPerChunk = static_cast<std::uint32_t>(runs.number(8));
                entry = runs.u32();
            }
            std::uint64_t position = chunks.number(isLarge ? 8 : 4);
            for (std::uint32_t count = std::min(samplesPerChunk, left); count > 0; --count, --left) {
                const std::uint32_t size = sizeOfAll > 0 ? sizeOfAll : sizes.u32();
                if (sizes.overran() || !add(position, size, entry)) {
                    return;
                }
                position += size;
            }
        }
    }

    struct Fragment {
        std::uint32_t track = 0;
        std::uint64_t base = 0;
        std::uint32_t usualSize = 0;
        std::uint32_t entry = 1;
    };

    /// `dataEnd` is where the data of the track before it ends.
    Fragment fragmentOf(const std::string& tfhd, std::uint64_t moofStart, std::uint64_t dataEnd) {
        enum Flags { HasBase = 1, HasDescription = 2, HasDuration = 8, HasSize = 0x10, IsFromMoof = 0x20000 };
        Cursor cursor(tfhd);
        const std::uint32_t flags = cursor.u32();
        Fragment fragment{cursor.u32()};
        fragment.base = (flags & HasBase) != 0      ? cursor.number(8)
                        : (flags & IsFromMoof) != 0 ? moofStart
                                                    : dataEnd;
        fragment.entry = (flags & HasDescription) != 0 ? cursor.u32() : 1;
        cursor.take((flags & HasDuration) != 0 ? 4 : 0);
        const auto usual = usualSizes_.find(fragment.track);
        fragment.usualSize = (flags & HasSize) != 0       ? cursor.u32()
                             : usual != usualSizes_.end() ? usual->second
                                                          : 0;
        return fragment;
    }

    /// Returns where its data ends.
    std::uint64_t readRun(const std::string& trun, const Fragment& fragment, std::uint64_t position) {
        enum Flags {
            HasOffset = 1,
            HasFirstFlags = 4,
            HasDurations = 0x100,
            HasSizes = 0x200,
            HasFlags = 0x400,
            HasTimes = 0x800
        };
        Cursor cursor(trun);
        const std::uint32_t flags = cursor.u32();
        const auto field = [&](Flags flag, std::uint32_t usual) {
            return (flags & flag) != 0 ? cursor.u32() : usual;
        };
        const std::uint32_t count = cursor.u32();
        position =
            (flags & HasOffset) != 0 ? fragment.base + static_cast<std::int32_t>(cursor.u32()) : position;
        field(HasFirstFlags, 0);
        if (fragment.track != trackId_ && (flags & HasSizes) == 0) {
            return position + std::uint64_t{count} * fragment.usualSize;
        }
        for (std::uint32_t sample = 0; sample < count; ++sample) {
            field(HasDurations, 0);
            const std::uint32_t size = field(HasSizes, fragment.usualSize);
            field(HasFlags, 0);
            field(HasTimes, 0);
            if (cursor.overran() || (fragment.track == trackId_ && !add(position, size, fragment.entry))) {
                break;
            }
            position += size;
        }
        return position;
    }

    void readFragments() {
        constexpr int kMostBoxes = 1 << 20;
        tags::Extent rest = file().whole();
        for (int count = 0; !usualSizes_.empty() && rest.size() >= 8 && !sequence_.isCutOff; ++count) {
            if (count == kMostBoxes) {
                throw Fault("has more than " + std::to_string(kMostBoxes / 2) +
                            " fragments, the limit for IAMF");
            }
            if (const Box box = takeBox(rest); box.type == "moof" && box.overruns) {
                sequence_.isCutOff = true;
            } else if (box.type == "moof") {
                readFragment(box);
            }
        }
    }

    void readFragment(const Box& moof) {
        tags::Bytes own = file().afresh(); // a long film has more boxes than one file is allowed
        BoxReader reader(own);
        std::uint64_t position = moof.typeAt - 4;
        for (const Box& traf : reader.boxesIn(moof.payload)) {
            const Boxes inside = traf.type == "traf" ? reader.boxesIn(traf.payload) : Boxes();
            const Fragment fragment = fragmentOf(payloadOf(inside, "tfhd"), moof.typeAt - 4, position);
            position = fragment.base;
            if (const std::string tfdt = payloadOf(inside, "tfdt");
                fragment.track == trackId_ && sequence_.units.empty()) {
                Cursor time(tfdt);
                const int width = time.u32() >> 24 == 1 ? 8 : 4;
                sequence_.delay += static_cast<double>(time.number(width)) / ticks_;
            }
            for (const Box& box : inside) {
                position = box.type == "trun"
                               ? readRun(file().read(box.payload, 16 * kMostUnits), fragment, position)
                               : position;
            }
        }
    }

    std::uint32_t trackId_;
    double ticks_ = 1;                                  // of the track, in a second
    std::map<std::uint32_t, std::uint32_t> usualSizes_; // of the samples in fragments, by track
    bool hasLeftTheFirstEntry_ = false;
    Sequence sequence_;
};

} // namespace

Sequence indexMp4Sequence(std::istream& file, std::uint32_t trackId) {
    tags::Bytes bytes(file);
    return Mp4Indexer(bytes, trackId).run();
}

} // namespace periphon::iamf
