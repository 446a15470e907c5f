#include "engine/probe/probe.h"

#include "engine/base/file_name.h"
#include "engine/probe/numbered_files.h"
#include "engine/probe/picture/picture_warnings.h"
#include "engine/probe/picture/projection_detection.h"
#include "engine/probe/sound/format_detection.h"

#include <utility>

namespace periphon {
namespace {

Inventory soundIn(const std::filesystem::path& path) {
    Inventory inventory = takeInventory(path);
    if (inventory.tracks.empty()) {
        throw InputError(quotedName(path) + " holds no sound.");
    }
    std::erase_if(inventory.warnings, concernsPicture);
    return inventory;
}

TrackInfo pairIn(const std::filesystem::path& path, MediaInfo& info) {
    const Inventory inventory = soundIn(path);
    const TrackInfo& track = *std::ranges::min_element(
        inventory.tracks, {}, [](const TrackInfo& each) { return std::abs(each.channels() - 2); });
    if (!track.obstacle.empty()) {
        throw InputError(track.obstacle);
    }
    if (track.channels() > 2) {
        throw InputError(quotedName(path) + " has " + std::to_string(track.channels()) +
                         " channels, but head-locked sound is mono or stereo.");
    }
    info.warnAll(inventory.warnings);
    return track;
}

} // namespace

MediaInfo probe(const MediaRequest& request) {
    Inventory inventory = takeInventory(request.media);
    MediaInfo info{.picture = inventory.picture};
    info.warnAll(inventory.warnings);
    if (info.picture) {
        guessByContent(*info.picture);
        addPictureWarnings(withChoice(*info.picture, request.picture), request.picture, info);
    }
    if (!request.audio.empty()) {
        inventory = soundIn(request.audio);
    }
    joinNumberedFiles(inventory);
    info.warnAll(inventory.warnings);
    std::optional<TrackInfo> pair =
        request.headLocked.empty() ? std::nullopt : std::optional(pairIn(request.headLocked, info));
    if (inventory.tracks.empty() && pair) {
        inventory.tracks.push_back(*std::exchange(pair, std::nullopt));
    }
    if (inventory.tracks.empty()) {
        if (!info.picture) {
            throw InputError(quotedName(request.media) +
                             " holds no sound or picture that can be read; it may be damaged or cut off.");
        }
        info.warn({"no-sound", std::string(info.picture->isStill ? "This photograph" : "This film") +
                                   " has no sound. Drop a sound file on it to hear one with it."});
        return info;
    }
    try {
        readSound(inventory.tracks, pair, request.sound, info);
        info.sound->offset = request.offset.value_or(Offset()).seconds(info.frameRate());
    } catch (const InputError& error) {
        if (!info.picture || !request.audio.empty() || !request.sound.isEmpty()) {
            throw;
        }
        info.warn({"unplayable-sound", error.what()});
    }
    return info;
}

} // namespace periphon
