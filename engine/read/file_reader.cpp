#include "engine/read/file_reader.h"

#include "engine/base/file_name.h"

namespace periphon {

void TrackDecoder::warn(const std::string& code, const std::string& problem) {
    warn({code, "The sound in " + quotedName(track_.path) + " " + problem + "."});
}

void TrackDecoder::warn(const Warning& warning) {
    if (std::ranges::find(warnings_, warning.code, &Warning::code) == warnings_.end()) {
        warnings_.push_back(warning);
    }
}

std::string obstacleInRate(const TrackInfo& track) {
    if (track.sampleRate >= kMinSampleRate && track.sampleRate <= kMaxSampleRate) {
        return {};
    }
    return quotedName(track.path) + " has a sample rate of " + std::to_string(track.sampleRate) +
           " Hz; rates from 8 to 384 kHz can be played.";
}

} // namespace periphon
