// To read a new kind of file, write a `FileReader` in a file of its own in engine/probe/containers/, declare
// it below, and list it in `takeInventory`.
#pragma once

#include "engine/read/inventory.h"
#include "engine/read/patched_file.h"

#include <memory>

namespace periphon {

/// Decodes one track onto the film's timeline: codec delay and edits are taken out, and a late start or a
/// damaged stretch becomes silence, so that what follows stays in sync.
class TrackDecoder {
public:
    explicit TrackDecoder(TrackInfo track) : track_(std::move(track)) {}
    virtual ~TrackDecoder() = default;

    /// Gives the track's coded channels, as finite samples. Returns the frames written; fewer than asked only
    /// at the end, or once the file has been written over.
    virtual int read(AudioView out) = 0;
    virtual void seek(std::int64_t frame) = 0;
    virtual const PatchedFile& file() const = 0;

    const TrackInfo& track() const { return track_; }
    const std::vector<Warning>& warnings() const { return warnings_; }
    /// Keeps the first of each code.
    void warn(const Warning& warning);
    /// `problem` follows the words "The sound in" and the file's name.
    void warn(const std::string& code, const std::string& problem);
    void warnOfDamage() { warn("damaged-sound", "is damaged in places; they are played as silence"); }
    void warnOfInvalidSamples() {
        warn("invalid-samples",
             "has samples that are not numbers or are far beyond full scale; they are played as silence");
    }

private:
    TrackInfo track_;
    std::vector<Warning> warnings_;
};

/// Both `list` and `decode` throw InputError.
struct FileReader {
    /// By the first 16 bytes of a file.
    bool (*takes)(std::string_view head);
    Inventory (*list)(const std::filesystem::path& path);
    std::unique_ptr<TrackDecoder> (*decode)(const TrackInfo& track);
};

const FileReader& iamfReader();
const FileReader& wavpackReader();
/// It takes whatever no other reader does.
const FileReader& ffmpegReader();

/// Why such a track cannot be played; empty if its rate is usable.
std::string obstacleInRate(const TrackInfo& track);

} // namespace periphon
