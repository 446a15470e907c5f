#include "engine/probe/containers/alternative_tracks.h"

namespace periphon {

bool isOtherVersion(const Container& container, const AVStream& stream) {
    const auto languageOf = [](const AVStream& track) {
        const std::string code = textTag(track.metadata, "language");
        return code == "und" || code == "zxx" || code == "mul" ? "" : code; // these name no one language
    };
    const std::string language = languageOf(stream);
    bool hasWider = false;
    bool differs = !language.empty();
    for (int index = 0; index < container.streamCount(); ++index) {
        if (const AVStream& other = container.stream(index); other.codecpar->ch_layout.nb_channels > 2) {
            hasWider = true;
            differs = differs && !languageOf(other).empty() && languageOf(other) != language;
        }
    }
    constexpr int kVersions = AV_DISPOSITION_COMMENT | AV_DISPOSITION_DUB | AV_DISPOSITION_VISUAL_IMPAIRED;
    return hasWider && stream.codecpar->ch_layout.nb_channels <= 2 &&
           (differs || (stream.disposition & kVersions) != 0);
}

} // namespace periphon
