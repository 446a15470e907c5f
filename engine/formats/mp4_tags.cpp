// Only the known paths from `moov` to a sample entry's children are followed, so depth is bounded.
#include "engine/formats/containers.h"
#include "engine/formats/mp4_boxes.h"
#include "engine/formats/projection_data.h"
#include "engine/formats/xml_tags.h"

#include <utility>

namespace periphon::tags {
namespace {

constexpr std::array<std::uint64_t, 3> kSoundEntryBodies{28, 44, 64}; // by QuickTime's version

class Mp4Reader : BoxReader {
public:
    Mp4Reader(Bytes& file, FileTags& tags) : BoxReader(file), tags_(tags) {}

    void read() {
        const Boxes top = boxesIn(file().whole());
        tags_.cutOff = std::ranges::any_of(top, [](const Box& box) {
            return box.overruns && (box.type == "mdat" || box.type == "moov" || box.type == "moof");
        });
        for (const Box& box : childrenOf(top, {"moov"})) {
            if (box.type == "trak") {
                hideIamf(box.payload);
                readTrack(boxesIn(box.payload));
            }
        }
    }

private:
    /// FFmpeg 7 would offer IAMF's bare substreams as tracks, and aborts on some. It finds that box even
    /// where those round it are damaged, so this goes by the bytes: its type, with a likely size or version.
    void hideIamf(const Extent& trak) {
        constexpr std::uint64_t kBeforeTheTables = 65'536;
        const std::string head = file().read(trak.first(kBeforeTheTables));
        for (std::size_t at = head.find("iacb", 4); at != std::string::npos; at = head.find("iacb", at + 1)) {
            if (head[at - 4] == 0 || head[at + 4] == 1) {
                tags_.patches[trak.start + at] = "free";
            }
        }
    }

    void readTrack(const Boxes& trak) {
        TrackTags& track = tags_.tracks[trackIdOf(trak)];
        for (const Box& box : trak) {
            if (box.type == "uuid" && file().read(box.payload.first(16)) == kSphericalUuid) {
                track.version1 = readSphericalXml(file().read(box.payload.after(16)));
            }
        }
        const Boxes userData = childrenOf(trak, {"udta"});
        track.facebookLabel = readFacebookLabel(payloadOf(trak, "meta") + payloadOf(userData, "meta"));
        track.isAlternative = std::ranges::any_of(userData, [this](const Box& box) {
            return box.type == "kind" && box.payload.size() == kAlternativeKind.size() &&
                   file().read(box.payload) == kAlternativeKind;
        });

        const Boxes mdia = childrenOf(trak, {"mdia"});
        const Boxes table = childrenOf(mdia, {"minf", "stbl"});
        const Box* stsd = findBox(table, "stsd");
        const Boxes entries = stsd != nullptr ? boxesIn(stsd->payload.after(8)) : Boxes();
        const std::string hdlr = payloadOf(mdia, "hdlr");
        Cursor handler(hdlr);
        handler.take(8);
        const std::string_view kind = handler.take(4);
        if (!entries.empty() && kind == "soun") {
            readSoundEntry(entries.front().payload, track);
        } else if (!entries.empty() && kind == "vide") {
            readVideoEntry(entries.front().payload, track);
        }
    }

    /// Hides the box from FFmpeg, which refuses a whole file for a valid SAND box or for any invalid spatial
    /// box.
    void settle(const Box& box, bool usable) {
        tags_.patches[box.typeAt] = "free";
        if (!usable || box.overruns) {
            tags_.unusable.insert(box.type);
        }
    }

    void readSoundEntry(const Extent& entry, TrackTags& track) {
        const std::uint64_t version = Cursor(file().read(entry.after(8).first(2))).number(2);
        Boxes children = boxesIn(entry.after(kSoundEntryBodies.at(version <= 2 ? version : 0)));
        const Boxes wave = childrenOf(children, {"wave"});
        children.insert(children.end(), wave.begin(), wave.end());
        for (const Box& box : children) {
            if (box.type == "SA3D") {
                track.sa3d = box.overruns ? std::nullopt : readSa3d(file().read(box.payload));
                settle(box, track.sa3d.has_value());
            } else if (box.type == "chan" && !track.coreAudioLayout) {
                track.coreAudioLayout = readCoreAudioLayout(file().read(box.payload.after(4)));
            } else if (box.type == "SAND") {
                track.sand = !box.overruns;
                settle(box, true);
            }
        }
    }

    static std::optional<Sa3d> readSa3d(std::string_view payload) {
        constexpr std::uint32_t kMostChannels = 256;
        Cursor cursor(payload);
        const std::uint64_t version = cursor.number(1);
        const std::uint64_t type = cursor.number(1);
        const std::uint64_t order = cursor.u32();
        const bool acnAndSn3d = cursor.number(2) == 0;
        const std::uint32_t count = cursor.u32();
        if (version != 0 || (type & 0x7F) != 0 || !acnAndSn3d || count > kMostChannels ||
            order > kMostChannels) {
            return std::nullopt;
        }
        // Some injectors count the pair without setting its flag.
        const std::uint64_t field = (order + 1) * (order + 1);
        Sa3d sa3d{count == field + 2};
        for (std::uint32_t channel = 0; channel < count; ++channel) {
            sa3d.channelMap.push_back(static_cast<int>(std::min(cursor.u32(), kMostChannels)));
        }
        return cursor.overran() || (count != field && !sa3d.headLocked) ? std::nullopt : std::optional(sa3d);
    }

    void readVideoEntry(const Extent& entry, TrackTags& track) {
        PictureTags& picture = track.version2;
        picture.source = "its spherical v2 boxes";
        const Boxes children = boxesIn(entry.after(kVideoEntryBody));
        if (const Box* vexu = findBox(children, "vexu")) {
            const Boxes inside = boxesIn(vexu->payload);
            const Boxes eyes = childrenOf(inside, {"eyes"});
            settle(*vexu, readVexu({payloadOf(childrenOf(inside, {"proj"}), "prji"), payloadOf(eyes, "stri"),
                                    payloadOf(eyes, "hero"), payloadOf(childrenOf(inside, {"pack"}), "pkin"),
                                    payloadOf(children, "hfov")},
                                   track.apple));
        }
        for (const Box& box : children) {
            if (box.type == "st3d") {
                settle(box, readStereoMode(file().read(box.payload), picture));
            } else if (box.type == "sv3d") {
                settle(box, readProjection(childrenOf(boxesIn(box.payload), {"proj"}), picture));
            }
        }
    }

    static bool readStereoMode(std::string_view payload, PictureTags& picture) {
        // Mode 3 leaves the layout to a mesh; the cameras that write it put the eyes side by side.
        constexpr std::array kModes{Stereo::Mono, Stereo::TopBottom, Stereo::LeftRight, Stereo::LeftRight,
                                    Stereo::LeftRight};
        Cursor cursor(payload);
        cursor.take(4);
        const std::uint64_t mode = cursor.number(1);
        if (cursor.overran() || mode >= kModes.size()) {
            return false;
        }
        picture.stereo = kModes.at(mode);
        picture.rightEyeFirst = mode == 4;
        picture.meshPartsTheEyes = mode == 3;
        return true;
    }

    bool readProjection(const Boxes& proj, PictureTags& picture) {
        const std::string prhd = payloadOf(proj, "prhd");
        Cursor pose(prhd);
        pose.take(4);
        std::array<double, 3> angles{};
        for (double& angle : angles) {
            angle = static_cast<std::int32_t>(pose.u32()) * 0x1p-16;
        }
        if (!readPose(angles[0], angles[1], angles[2], picture)) {
            return false;
        }
        if (findBox(proj, "equi") != nullptr) {
            return readEquirectangular(payloadOf(proj, "equi"), picture);
        }
        const Box* mesh = findBox(proj, findBox(proj, "mshp") != nullptr ? "mshp" : "ytmp");
        if (mesh != nullptr && !std::exchange(hasReadAMesh_, true)) {
            picture.mesh = file().read(mesh->payload, kLargestDescription);
        }
        picture.isMesh = mesh != nullptr;
        return picture.isMesh || readCubemap(payloadOf(proj, "cbmp"), picture);
    }

    FileTags& tags_;
    bool hasReadAMesh_ = false; // one is enough, and each may be large
};

} // namespace

void readMp4(Bytes& file, FileTags& tags) {
    Mp4Reader(file, tags).read();
}

} // namespace periphon::tags
