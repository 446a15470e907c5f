#include "engine/read/impulse_file.h"

#include "engine/base/file_name.h"
#include "engine/base/text.h"
#include "engine/read/inventory.h"
#include "engine/read/track_reader.h"

namespace periphon {

bool isSoundFile(const std::filesystem::path& path) {
    const std::array extensions{".wav", ".w64", ".caf", ".flac", ".aif", ".aiff"};
    return std::ranges::find(extensions, tags::extensionOf(path)) != extensions.end();
}

Impulses readImpulses(const std::filesystem::path& path, int mostSamples) {
    const Inventory inventory = takeInventory(path);
    if (inventory.tracks.empty() || !inventory.tracks.front().obstacle.empty()) {
        throw InputError(inventory.tracks.empty() ? quotedName(path) + " holds no sound."
                                                  : inventory.tracks.front().obstacle);
    }
    const TrackInfo& track = inventory.tracks.front();
    const int mostFrames = mostSamples / track.codedChannels;
    TrackReader reader(track);
    AudioBuffer all(track.codedChannels,
                    static_cast<int>(std::min<double>(mostFrames, (track.duration + 1) * track.sampleRate)) +
                        1);
    const int frames = reader.read(all.view());
    if (frames > mostFrames) {
        throw InputError(quotedName(path) + " is too long for a filter: the limit is " +
                         std::to_string(mostFrames) + " samples a channel.");
    }
    if (!inventory.warnings.empty() || !reader.warnings().empty()) {
        throw InputError(quotedName(path) + " is damaged or cut off, so it cannot serve as a filter.");
    }
    Impulses impulses{AudioBuffer(all.channels(), frames), track.sampleRate};
    copy(all.view().first(frames), impulses.samples.view());
    for (int channel = 0; channel < all.channels(); ++channel) {
        if (std::ranges::any_of(all.channel(channel), [](float sample) { return sample != 0; })) {
            return impulses;
        }
    }
    throw InputError(quotedName(path) + " is silent, so it cannot serve as a filter.");
}

} // namespace periphon
