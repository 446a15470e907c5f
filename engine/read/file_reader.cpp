#include "engine/read/file_reader.h"

#include "engine/base/file_name.h"

#include <array>
#include <fstream>

namespace periphon {

void TrackDecoder::warn(const std::string& code, const std::string& problem) {
    warn({code, "The sound in " + quotedName(track_.path) + " " + problem + "."});
}

void TrackDecoder::warn(const Warning& warning) {
    if (std::ranges::find(warnings_, warning.code, &Warning::code) == warnings_.end()) {
        warnings_.push_back(warning);
    }
}

Inventory takeInventory(const std::filesystem::path& path) {
    std::string head(16, 0);
    if (std::error_code error; is_regular_file(path, error)) { // a pipe would never answer
        std::ifstream(path, std::ios::binary).read(head.data(), std::ssize(head));
    }
    const std::array readers{&iamfReader(), &wavpackReader(), &ffmpegReader()};
    const FileReader* reader =
        *std::ranges::find_if(readers, [&](const FileReader* each) { return each->takes(head); });
    Inventory inventory = reader->list(path);
    for (TrackInfo& track : inventory.tracks) {
        track.reader = track.reader != nullptr ? track.reader : reader;
    }
    return inventory;
}

std::string obstacleInRate(const TrackInfo& track) {
    if (track.sampleRate >= kMinSampleRate && track.sampleRate <= kMaxSampleRate) {
        return {};
    }
    return quotedName(track.path) + " has a sample rate of " + std::to_string(track.sampleRate) +
           " Hz; rates from 8 to 384 kHz can be played.";
}

} // namespace periphon
