// Changes the index of an MP4 or MOV that a `Muxer` has finished. The index comes last, so nothing else
// moves.
#pragma once

#include "engine/base/pending_file.h"

#include <optional>
#include <string>

namespace periphon {

std::string boxOf(const std::string& type, const std::string& payload);
std::string fullBoxOf(const std::string& type, const std::string& payload);

/// Everything here throws InputError.
class Mp4Index {
public:
    /// The types of the boxes from `moov` down. An empty one stands for a sample entry of any type.
    using Path = std::vector<std::string_view>;
    inline static const Path kSampleTable{"moov", "trak", "mdia", "minf", "stbl"};
    inline static const Path kSampleEntry{"moov", "trak", "mdia", "minf", "stbl", "stsd", ""};

    explicit Mp4Index(const PendingFile& file);

    /// At the end of a box. If it is known where the children of that box start, `extra` follows the last of
    /// them instead, since FFmpeg pads DNxHD's entry with zeros, at which readers stop.
    void addInside(int track, const Path& path, const std::string& extra,
                   std::optional<std::size_t> firstChild = {});
    void replace(int track, const Path& path, const std::string& box);
    void setMatrixOfFirstTrack(const std::string& matrix);
    /// Three letters of ISO 639-2, or empty for no change. FFmpeg writes few of them into a MOV.
    void setLanguage(int track, const std::string& language);
    /// Players then offer the track, but do not start with it.
    void disable(int track);
    void addUserData(int track, const std::string& box);
    /// In place of one of the file's compatible brands.
    void replaceBrand(std::string_view old, std::string_view brand);
    void save() const;

private:
    std::size_t sizeAt(std::size_t at) const;
    /// Adds to the size of each box on the way, and returns where the last starts.
    std::size_t grow(int track, const Path& path, std::int64_t bytes);

    const PendingFile& file_;
    std::string ftyp_;
    std::string moov_;
    std::uint64_t moovAt_ = 0;
};

} // namespace periphon
