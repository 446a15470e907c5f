#include "app/programme/time_stamps.h"

#include "engine/base/file_name.h"

#include <QString>

namespace periphon {
namespace {

constexpr double kSecondsInADay = 86'400;

std::string describePlace(double place) {
    if (std::abs(place) < 0.0005) {
        return "with the timeline";
    }
    return QString::number(std::round(1000 * std::abs(place)) / 1000, 'g', 9).toStdString() +
           (place < 0 ? " s before" : " s after") + " the start of the timeline";
}

} // namespace

std::optional<Timeline> Timeline::ofFilm(const MediaInfo& info) {
    if (!info.picture || !info.picture->start || info.picture->isStill) {
        return std::nullopt;
    }
    const Timebase timebase = info.timebase();
    return Timeline{static_cast<double>(info.picture->start->frame(timebase.base())) / timebase.frameRate,
                    info.picture->duration};
}

std::optional<Timeline> Timeline::ofRecording(const MediaInfo& info) {
    const std::optional<Timeline> film = ofFilm(info);
    const TrackInfo* track = info.sound ? &info.sound->tracks.main.front() : nullptr;
    if (track == nullptr || track->timeOfDay <= 0 || (film && !film->placeOf(*track))) {
        return film;
    }
    return Timeline{track->timeOfDay - info.sound.value().offset, info.duration()};
}

std::optional<double> Timeline::placeOf(const TrackInfo& track) const {
    const double place = std::remainder(track.timeOfDay - start, kSecondsInADay); // either may pass midnight
    return track.timeOfDay > 0 && place < duration && place + track.duration > 0 ? std::optional(place)
                                                                                 : std::nullopt;
}

std::string placedByStamp(const TrackInfo& track, double place) {
    return quotedName(track.path) + " is placed by its time stamp: it starts " + describePlace(place) + ".";
}

void addStampWarning(const TrackInfo& track, double place, bool isFollowed, const Offset& otherOffset,
                     MediaInfo& info) {
    if (isFollowed) {
        info.warn({"placed-by-stamp", placedByStamp(track, place)},
                  Offer{.label = "Ignore the stamp", .offset = otherOffset});
    } else {
        info.warn({"stamp-ignored", "By its time stamp, " + quotedName(track.path) + " would start " +
                                        describePlace(place) + ". It stays where it was in this project."},
                  Offer{.label = "Place it by its stamp", .offset = otherOffset});
    }
}

} // namespace periphon
