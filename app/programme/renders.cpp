#include "app/programme/renders.h"

#include "app/programme/time_stamps.h"
#include "engine/base/file_name.h"
#include "engine/probe/picture/picture_warnings.h"
#include "engine/probe/probe.h"

namespace periphon {
namespace {

constexpr double kSmallestShiftSeconds = 0.0005; // a smaller one is the rounding of a stamp

std::optional<double> placeOnFilm(const MediaInfo& info) {
    const std::optional<Timeline> film = Timeline::ofFilm(info);
    const bool isSeparate =
        film && info.sound && info.sound->tracks.main.front().path != info.picture.value().path;
    return isSeparate ? film->placeOf(info.sound->tracks.main.front()) : std::nullopt;
}

/// Its own offset goes first, then its stamp. Otherwise it shares the offset of mix 1, unless that corrects a
/// stamp.
void placeRender(const Project& project, const std::optional<Offset>& own, const MediaInfo& first,
                 MediaInfo& found) {
    SoundInfo& sound = found.sound.value();
    const Offset shared =
        !project.ignoresStamps && placeOnFilm(first) ? Offset() : project.request.offset.value_or(Offset());
    sound.offset = own.value_or(shared).seconds(first.frameRate());
    const std::optional<Timeline> timeline = Timeline::ofRecording(first);
    const std::optional<double> place =
        timeline ? timeline->placeOf(sound.tracks.main.front()) : std::nullopt;
    if (own || !place || std::abs(*place - sound.offset) < kSmallestShiftSeconds) {
        return;
    }
    const bool isFollowed = !project.ignoresStamps;
    addStampWarning(sound.tracks.main.front(), *place, isFollowed,
                    isFollowed ? shared : Offset{1000 * *place}, found);
    sound.offset = isFollowed ? *place : sound.offset;
}

void placeField(const Project& project, MediaInfo& info) {
    SoundInfo& sound = info.sound.value();
    sound.offset = project.request.offset.value_or(Offset()).seconds(info.frameRate());
    const std::optional<double> place = placeOnFilm(info);
    if (!place || project.request.offset || std::abs(*place) < kSmallestShiftSeconds) {
        return;
    }
    const bool isFollowed = !project.ignoresStamps;
    addStampWarning(sound.tracks.main.front(), *place, isFollowed, {isFollowed ? 0 : 1000 * *place}, info);
    sound.offset = isFollowed ? *place : 0;
}

/// The pair is read together with the field, so its own stamp moves it against the field.
void placeHeadLockedFile(const Project& project, MediaInfo& info) {
    SoundInfo& sound = info.sound.value();
    std::optional<TrackInfo>& pair = sound.tracks.pair;
    const std::optional<Timeline> timeline = Timeline::ofRecording(info);
    const std::optional<double> place = pair && timeline ? timeline->placeOf(*pair) : std::nullopt;
    if (!pair || !place || project.request.headLocked.empty() || project.ignoresStamps) {
        return;
    }
    // With no stamp on the field, the user's offset moves both alike.
    const double later = *place - (timeline.value().placeOf(sound.tracks.main.front()) ? sound.offset : 0);
    if (std::abs(later) >= kSmallestShiftSeconds) {
        info.warn({"head-locked-placed-by-stamp", placedByStamp(*pair, *place)});
        pair->origin -= later;
        pair->duration += later;
    }
}

} // namespace

void placeRecording(const Project& project, MediaInfo& info) {
    if (info.sound) {
        placeField(project, info);
        placeHeadLockedFile(project, info);
    }
}

ComparedRender probeRender(const Project& project, int place, const MediaInfo& first,
                           const FileMemory& memory) {
    const Project::OtherRender& other = project.renders.at(place);
    ComparedRender render{.file = other.file, .place = place};
    try {
        const MediaRequest request{.media = other.file, .sound = other.choice};
        MediaInfo found = probe(project.origin.isNamed ? request : memory.recall(request));
        if (!found.sound) {
            throw InputError(quotedName(other.file) + " holds no sound.");
        }
        found.picture.reset();
        std::erase_if(found.warnings, concernsPicture);
        render.found = found;
        if (first.sound || place > 0 || other.staysApart) {
            placeRender(project, other.offset, first, render.found);
        }
    } catch (const InputError& error) {
        render.trouble = error.what();
    }
    return render;
}

} // namespace periphon
