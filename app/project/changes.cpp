#include "app/project/changes.h"

#include "app/short_hash.h"

#include <QHash>
#include <QObject>
#include <QRandomGenerator>
#include <QSet>

namespace periphon {
namespace {

/// `Fields` ties the members of a project that make the part.
template <typename Fields>
Part partOf(const char* name, Fields /*fields*/) {
    return {name, [](const Project& one, const Project& other) { return Fields()(one) == Fields()(other); },
            [](Project& to, const Project& from) { Fields()(to) = Fields()(from); }};
}

const std::vector<Part>& allParts() {
    static const std::vector parts{
        partOf(QT_TR_NOOP("the film"), [](auto& s) { return std::tie(s.request.media, s.isDemo); }),
        partOf(QT_TR_NOOP("the picture's format"), [](auto& s) { return std::tie(s.request.picture); }),
        partOf(QT_TR_NOOP("the sound"), [](auto& s) { return std::tie(s.request.audio, s.request.sound); }),
        partOf(QT_TR_NOOP("the head-locked sound"), [](auto& s) { return std::tie(s.request.headLocked); }),
        partOf(QT_TR_NOOP("the offset"), [](auto& s) { return std::tie(s.request.offset, s.ignoresStamps); }),
        partOf(QT_TR_NOOP("the rotation"), [](auto& s) { return std::tie(s.mix.turn); }),
        partOf(QT_TR_NOOP("the YouTube EQ"), [](auto& s) { return std::tie(s.mix.youtubeEq); }),
        partOf(QT_TR_NOOP("the limiter"), [](auto& s) { return std::tie(s.mix.limiter); }),
        partOf(QT_TR_NOOP("the stems"), [](auto& s) { return std::tie(s.mix.stems); }),
        partOf(QT_TR_NOOP("the reverb"), [](auto& s) { return std::tie(s.mix.room); }),
        partOf(QT_TR_NOOP("the order of the mix"), [](auto& s) { return std::tie(s.mix.order); }),
        partOf(QT_TR_NOOP("the length"), [](auto& s) { return std::tie(s.mix.overhang); }),
        partOf(QT_TR_NOOP("the deliveries"), [](auto& s) { return std::tie(s.deliveries); }),
        partOf(QT_TR_NOOP("the compared mixes"), [](auto& s) { return std::tie(s.renders); }),
        partOf(QT_TR_NOOP("the in and out points"), [](auto& s) { return std::tie(s.review.stretch); }),
        partOf(QT_TR_NOOP("the recorded look"), [](auto& s) { return std::tie(s.review.looks); })};
    return parts;
}

QHash<QString, const Note*> byId(const std::vector<Note>& notes) {
    QHash<QString, const Note*> found;
    for (const Note& note : notes) {
        found.insert(note.id, &note);
    }
    return found;
}

/// Gives the note a new id, so that it can be kept beside another version of itself.
Note asSecondVersion(Note note) {
    note.id = shortHashOf(note.id + note.text);
    return note;
}

/// Returns whether any reply was added.
bool addMissingReplies(Note& note, const std::vector<Reply>& more) {
    const std::size_t count = note.replies.size();
    for (const Reply& reply : more) {
        if (std::ranges::count(note.replies, reply.id, &Reply::id) == 0) {
            note.replies.push_back(reply);
        }
    }
    return note.replies.size() > count;
}

/// Makes in `note` the changes from `before` to `after`, field by field, so that a reply and a tick from two
/// people both hold.
void applyNoteChanges(Note& note, const Note& before, const Note& after) {
    const auto carry = [&](auto Note::*... fields) {
        ((note.*fields = before.*fields != after.*fields ? after.*fields : note.*fields), ...);
    };
    carry(&Note::seconds, &Note::view, &Note::text, &Note::author, &Note::colour, &Note::isDone,
          &Note::endSeconds);
    note.endAt(note.endSeconds);
    std::erase_if(note.replies, [&](const Reply& reply) {
        return std::ranges::count(before.replies, reply) > 0 && std::ranges::count(after.replies, reply) == 0;
    });
    std::vector<Reply> added = after.replies;
    std::erase_if(added, [&](const Reply& reply) { return std::ranges::count(before.replies, reply) > 0; });
    addMissingReplies(note, added);
}

void addMissing(std::vector<Note>& notes, const std::vector<Note>& more) {
    QSet<QString> ids;
    for (const Note& note : notes) {
        ids << note.id;
    }
    for (const Note& note : more) {
        if (!ids.contains(note.id)) {
            ids << note.id;
            notes.push_back(note);
        }
    }
    std::ranges::stable_sort(notes, {}, &Note::seconds);
}

} // namespace

Parts everyPart() {
    Parts parts;
    std::ranges::transform(allParts(), std::back_inserter(parts), [](const Part& part) { return &part; });
    return parts;
}

Parts changedParts(const Project& before, const Project& after) {
    Parts parts = everyPart();
    std::erase_if(parts, [&](const Part* part) { return part->isSame(before, after); });
    return parts;
}

Parts clashingParts(const Project& oneBefore, const Project& one, const Project& otherBefore,
                    const Project& other) {
    Parts parts = changedParts(oneBefore, one);
    std::erase_if(parts, [&](const Part* part) {
        return part->isSame(otherBefore, other) || part->isSame(one, other);
    });
    return parts;
}

void copyParts(const Parts& parts, Project& to, const Project& from) {
    for (const Part* part : parts) {
        part->copy(to, from);
    }
}

QString namesOf(const Parts& parts) {
    QStringList names;
    for (const Part* part : parts) {
        names << QObject::tr(part->name);
    }
    const QString last = names.isEmpty() ? QString() : names.takeLast();
    return names.isEmpty() ? last : QObject::tr("%1 and %2").arg(names.join(", "), last);
}

bool holdsTheSame(const Project& one, const Project& other) {
    return one.review.notes == other.review.notes && one.notesTiming == other.notesTiming &&
           changedParts(one, other).empty();
}

void applyChanges(Project& target, const Project& before, const Project& after) {
    copyParts(changedParts(before, after), target, after);
    target.notesTiming = before.notesTiming != after.notesTiming ? after.notesTiming : target.notesTiming;
    applyChanges(target.review.notes, before.review.notes, after.review.notes);
}

void applyChanges(std::vector<Note>& target, const std::vector<Note>& before,
                  const std::vector<Note>& after) {
    if (before == after) {
        return;
    }
    if (target == before) {
        target = after;
        return;
    }
    const QHash<QString, const Note*> was = byId(before);
    const QHash<QString, const Note*> becomes = byId(after);
    const auto isAsItWas = [&](const Note& note) { return was.contains(note.id) && *was[note.id] == note; };
    std::erase_if(target, [&](const Note& note) { return !becomes.contains(note.id) && isAsItWas(note); });
    std::vector<Note> additions;
    std::ranges::copy_if(after, std::back_inserter(additions), std::not_fn(isAsItWas));
    for (Note& note : target) {
        if (const Note* next = becomes.value(note.id);
            next != nullptr && !isAsItWas(*next) && *next != note) {
            const Note common = was.contains(note.id) ? *was[note.id] : Note{note.id};
            if (note.text != common.text && next->text != common.text && note.text != next->text) {
                additions.push_back(asSecondVersion(note));
            }
            applyNoteChanges(note, common, *next);
        }
    }
    addMissing(target, additions);
}

int mergeNotes(std::vector<Note>& notes, const std::vector<Note>& others) {
    const QHash<QString, const Note*> own = byId(notes);
    std::vector<Note> additions;
    int answered = 0;
    for (const Note& other : others) {
        const auto first = std::ranges::lower_bound(notes, other.seconds, {}, &Note::seconds);
        const auto last = std::ranges::upper_bound(notes, other.seconds, {}, &Note::seconds);
        const auto alike = std::find_if(first, last, [&](const Note& note) {
            return note.text == other.text && note.view == other.view;
        });
        const bool hasSameId = own.contains(other.id) && own[other.id]->text == other.text;
        if (!hasSameId && alike == last) {
            additions.push_back(own.contains(other.id) ? asSecondVersion(other) : other);
            continue;
        }
        Note& same = hasSameId ? notes[own[other.id] - notes.data()] : *alike;
        const bool becomesDone = other.isDone && !std::exchange(same.isDone, true);
        answered += addMissingReplies(same, other.replies) || becomesDone ? 1 : 0;
    }
    const auto count = std::ssize(notes);
    addMissing(notes, additions);
    return static_cast<int>(std::ssize(notes) - count) + answered;
}

QString newNoteId() {
    return shortHashOf(QString::number(QRandomGenerator::system()->generate64()));
}

} // namespace periphon
