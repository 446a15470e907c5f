#include "app/project/new_cut.h"

#include "app/project/shifting.h"

namespace periphon {

Project carriedTo(const std::filesystem::path& film, Project work, double shiftSeconds, double frameRate) {
    MediaRequest& request = work.request;
    if (request.audio.empty()) {
        request = {film, {}, request.headLocked};
    } else {
        Offset offset = request.offset.value_or(Offset());
        offset.amount += shiftSeconds / Offset{1, offset.inFrames}.seconds(frameRate);
        request = {film, request.audio, request.headLocked, request.sound, {}, offset};
    }
    for (Stem& stem : work.mix.stems) {
        moveStart(stem, stem.sound.startSeconds + shiftSeconds);
    }
    auto& [notes, stretch, looks] = work.review;
    for (Note& note : notes) {
        const double end = shiftedTime(note.endSeconds.value_or(note.seconds), shiftSeconds);
        note.seconds = shiftedTime(note.seconds, shiftSeconds);
        note.endAt(end);
    }
    for (std::optional<double>* point : {&stretch.in, &stretch.out}) {
        *point = *point ? std::optional(shiftedTime(point->value_or(0), shiftSeconds)) : std::nullopt;
    }
    stretch = stretch.out && stretch.out <= stretch.in.value_or(0) ? Stretch() : stretch;
    shiftLane(looks, shiftSeconds);
    return work;
}

} // namespace periphon
