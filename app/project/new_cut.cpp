#include "app/project/new_cut.h"

#include "app/project/changes.h"
#include "app/project/shifting.h"
#include "engine/probe/probe.h"

#include <map>

namespace periphon {

namespace {

bool hasOwnSound(const std::filesystem::path& film) {
    std::error_code error;
    return exists(film, error) && probe({film}).sound.has_value();
}

void keepWithin(const NewCut& cut, Review& review) {
    for (Note& note : review.notes) {
        note.seconds = std::min(note.seconds, cut.lastFrameSeconds());
        note.endAt(std::min(note.endSeconds.value_or(0), cut.endSeconds()));
    }
    Stretch& stretch = review.stretch;
    stretch.out = stretch.out > cut.endSeconds() ? cut.endSeconds() : stretch.out;
    stretch = stretch.in > cut.lastFrameSeconds() ? Stretch() : stretch;
}

} // namespace

NewCut NewCut::of(const std::filesystem::path& film, const MediaInfo& info) {
    return {film,
            !info.picture           ? info.duration()
            : info.picture->isStill ? 0
                                    : info.picture->duration,
            info.frameRate(), false, FilmTiming::of(info)};
}

NewCut NewCut::probedFor(const Project& work, const std::filesystem::path& film) {
    const MediaInfo info = probe({film});
    NewCut cut = of(film, info);
    cut.needsOldSound = !info.sound && work.request.audio.empty() && hasOwnSound(work.request.media);
    return cut;
}

double NewCut::endSeconds() const {
    return seconds > 0 ? seconds : kLatestSeconds;
}

double NewCut::lastFrameSeconds() const {
    return std::max(0.0, std::round(endSeconds() * frameRate) - 1) / frameRate;
}

Project carriedTo(const std::filesystem::path& film, Project work, double shiftSeconds, double frameRate) {
    MediaRequest& request = work.request;
    if (request.audio.empty()) {
        request = {film, {}, request.headLocked};
    } else {
        const auto shifted = [&](Offset offset) {
            offset.amount += shiftSeconds / Offset{1, offset.inFrames}.seconds(frameRate);
            offset.amount =
                std::round(1000 * offset.amount) / 1000; // a tiny remainder would be stored with an exponent
            return offset;
        };
        request = {film,
                   request.audio,
                   request.headLocked,
                   request.sound,
                   {},
                   shifted(request.offset.value_or(Offset()))};
        for (Project::OtherRender& render : work.renders) {
            render.offset = render.offset ? std::optional(shifted(*render.offset)) : std::nullopt;
        }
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

Project movedTo(const NewCut& cut, Project work, double shiftSeconds, double frameRate) {
    MediaRequest& request = work.request;
    if (cut.needsOldSound) {
        request.audio = request.media;
    }
    if (request.offset && request.offset->inFrames && cut.frameRate != frameRate) {
        request.offset = Offset{1000 * request.offset->seconds(frameRate)};
    }
    work = carriedTo(cut.film, work, shiftSeconds, frameRate);
    keepWithin(cut, work.review);
    work.notesTiming = cut.timing;
    if (work.request.audio
            .empty()) { // a finished mix of the old cut must not replace the new cut's own sound
        work.useRender(-1);
    }
    return work;
}

void takeMovedWork(Project& project, const Project& moved, EarlierWork earlier) {
    const Project blank{{moved.request.media}};
    const MediaRequest own = project.request;
    Parts parts = changedParts(blank, moved);
    if (earlier == EarlierWork::Stays) {
        std::erase_if(parts, [&](const Part* part) { return !part->isSame(blank, project); });
    }
    copyParts(parts, project, moved);
    project.notesTiming = project.review.notes.empty() ? moved.notesTiming : project.notesTiming;
    if (project.request.audio != moved.request.audio) { // an offset belongs to its sound
        project.request.offset = own.offset;
    } else if (project.request.audio != own.audio) {
        project.request.offset = moved.request.offset;
    }

    // With the same text, a note is merged with its earlier self, and not taken for a second version.
    std::vector<Note> notes = moved.review.notes;
    for (Note& note : project.review.notes) {
        if (const auto same = std::ranges::find(notes, note.id, &Note::id); same != notes.end()) {
            same->text = note.text;
            if (earlier == EarlierWork::IsReplaced) {
                note.seconds = same->seconds;
                note.endSeconds = same->endSeconds;
            }
        }
    }
    std::ranges::stable_sort(project.review.notes, {}, &Note::seconds);
    mergeNotes(project.review.notes, notes);
}

// Single notes and stems may have been moved since, so the commonest difference is taken.
std::optional<double> earlierShift(const NewCut& cut, const Project& work, const Project& earlier) {
    std::map<std::int64_t, int> countsByMicroseconds;
    const auto count = [&](double from, double to) {
        ++countsByMicroseconds[std::llround(1e6 * (to - from))];
    };
    for (const Note& note : earlier.review.notes) {
        const auto old = std::ranges::find(work.review.notes, note.id, &Note::id);
        if (old != work.review.notes.end() && note.seconds > 0 && note.seconds < cut.lastFrameSeconds()) {
            count(old->seconds, note.seconds);
        }
    }
    for (const Stem& stem : earlier.mix.stems) {
        const Stem* old = work.mix.stem(stem.sound.id);
        if (old != nullptr && old->sound.file == stem.sound.file) {
            count(old->sound.startSeconds, stem.sound.startSeconds);
        }
    }
    const auto commonest =
        std::ranges::max_element(countsByMicroseconds, {}, [](const auto& entry) { return entry.second; });
    return commonest != countsByMicroseconds.end()
               ? std::optional(static_cast<double>(commonest->first) / 1e6)
               : std::nullopt;
}

} // namespace periphon
