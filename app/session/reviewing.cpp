#include "app/session/reviewing.h"

#include "app/paths.h"
#include "app/session/session.h"
#include "app/when_done.h"

#include <QFileInfo>
#include <QtConcurrentRun>

namespace periphon {
namespace {

QString tooManyNotes() {
    return Reviewing::tr("A project holds up to %1 notes.").arg(Note::kMost);
}

} // namespace

Reviewing::Reviewing(Session& session) : session_(session) {
    connect(&session.playhead(), &Playhead::ticked, this, &Reviewing::noteLook);
    connect(&session.document(), &Document::edited, this, [this](const Source& before) {
        if (before.review != review()) {
            emit changed();
        }
    });
    connect(&session.document(), &Document::aboutToStart, this, [this] {
        take_.clear();
        chosenId_.clear();
        recordsLooks_ = false;
    });
    connect(&session.document(), &Document::finishing, this, &Reviewing::writeTake);
    connect(&session, &Session::opened, this, &Reviewing::changed);
}

const Review& Reviewing::review() const {
    return session_.source().review;
}

void Reviewing::edit(const QString& what, const std::function<void(Review&)>& change) {
    session_.change(what, [&](Source& source) { change(source.review); });
}

void Reviewing::addNote() {
    if (std::ssize(review().notes) >= Note::kMost) {
        session_.notices().post({"notes", tooManyNotes()});
        return;
    }
    Note note{newNoteId(), session_.frameSeconds(), session_.viewOfListener()};
    session_.setPlaying(false);
    session_.seek(note.seconds); // the sound has run on a little
    chosenId_ = note.id;
    edit(tr("adding a note"), [&](Review& review) {
        review.notes.insert(std::ranges::upper_bound(review.notes, note.seconds, {}, &Note::seconds), note);
    });
}

const Note* Reviewing::chosen() const {
    const auto found = std::ranges::find(review().notes, chosenId_, &Note::id);
    return found != review().notes.end() ? &*found : nullptr;
}

void Reviewing::choose(const QString& id) {
    chosenId_ = id;
    if (const Note* note = chosen()) {
        Viewpoint view = note->view;
        view.flat = session_.gaze().viewpoint().flat;
        session_.setPlaying(false);
        session_.seek(note->seconds);
        session_.gaze().show(view);
    }
    emit changed();
}

void Reviewing::chooseNext(bool forwards) {
    const std::vector<Note>& notes = review().notes;
    const double now = session_.frameSeconds();
    const Note* at = chosen() != nullptr && std::abs(chosen()->seconds - now) <
                                                0.5 / session_.playhead().timebase().frameRate
                         ? chosen()
                         : nullptr;
    const auto later = std::ranges::lower_bound(notes, now, {}, &Note::seconds) - notes.begin();
    const auto next = at != nullptr ? at - notes.data() + (forwards ? 1 : -1) : later - (forwards ? 0 : 1);
    if (next >= 0 && next < std::ssize(notes)) {
        choose(notes[next].id);
    }
}

void Reviewing::setText(const QString& text) {
    if (const Note* note = chosen()) {
        edit(tr("typing a note"), [&, index = note - review().notes.data()](Review& review) {
            review.notes[index].text = text.left(Note::kMostLetters);
        });
    }
}

void Reviewing::removeNote() {
    edit(tr("deleting a note"), [&](Review& review) {
        std::erase_if(review.notes, [&](const Note& note) { return note.id == chosenId_; });
    });
}

void Reviewing::mergeNotesFrom(const QString& project) {
    const auto read = [project]() -> std::pair<std::vector<Note>, QString> {
        try {
            return {readProject(toPath(project)).review.notes, {}};
        } catch (const std::exception& error) {
            return {{}, error.what()};
        }
    };
    session_.notices().withdraw("notes");
    whenDone(
        QtConcurrent::run(read), this, [this, project](const std::pair<std::vector<Note>, QString>& found) {
            std::vector<Note> notes = review().notes;
            const int added = mergeNotes(notes, found.first);
            if (!found.second.isEmpty() || std::ssize(notes) > Note::kMost) {
                session_.notices().post({"notes", found.second.isEmpty() ? tooManyNotes() : found.second});
                return;
            }
            edit(tr("merging notes"), [&](Review& review) { review.notes = notes; });
            QStringList& merged = session_.bookmarking().bookmark().mergedProjects;
            merged << project;
            merged.removeDuplicates();
            session_.notices().postBriefly(
                {"notes", (added == 0   ? tr("\"%1\" has no note that is not here already.")
                           : added == 1 ? tr("One note came from \"%1\".")
                                        : tr("%1 notes came from \"%2\".").arg(added))
                              .arg(QFileInfo(project).fileName())});
        });
}

// A point that would come on the wrong side of the other takes that away.
void Reviewing::markIn() {
    edit(tr("the in point"), [in = session_.frameSeconds()](Review& review) {
        review.stretch = {in, review.stretch.out > in + kKeyGrainSeconds ? review.stretch.out : std::nullopt};
    });
}

void Reviewing::markOut() {
    edit(tr("the out point"), [out = session_.frameSeconds() +
                                     1 / session_.playhead().timebase().frameRate](Review& review) {
        review.stretch = {review.stretch.in < out - kKeyGrainSeconds ? review.stretch.in : std::nullopt, out};
    });
}

void Reviewing::clearMarks() {
    edit(tr("the in and out points"), [](Review& review) { review.stretch = {}; });
}

void Reviewing::setRecordsLooks(bool records) {
    recordsLooks_ = records;
    endTake();
    emit changed();
}

void Reviewing::clearLooks() {
    take_.clear();
    edit(tr("deleting the recorded look"), [](Review& review) { review.looks = {}; });
}

void Reviewing::noteLook() {
    constexpr double kStepSeconds = 0.02;
    constexpr double kJumpSeconds = 1;
    constexpr double kLongestUnsavedSeconds = 0.4;
    if (!recordsLooks_) {
        return;
    }
    const double now = session_.shownSeconds();
    if (!take_.empty() && (!session_.isPlaying() || now < take_.back().seconds - kStepSeconds ||
                           now > take_.back().seconds + kJumpSeconds)) {
        endTake();
    }
    if (session_.isPlaying() && (take_.empty() || now > take_.back().seconds + kStepSeconds)) {
        take_.push_back({now, session_.viewOfListener()});
        if (now > take_.front().seconds + kLongestUnsavedSeconds) {
            writeTake();
        }
    }
}

// The last key stays, to begin the next piece.
void Reviewing::writeTake() {
    constexpr double kToleranceDegrees = 0.1;
    if (take_.size() > 1) {
        const std::vector<Key<Viewpoint>> take = std::exchange(take_, {take_.back()});
        edit(tr("recording the look"), [&](Review& review) {
            review.looks.write(thinned(take, kToleranceDegrees));
            if (std::ssize(review.looks.keys) > kMostKeys) {
                review.looks.keys = thinned(review.looks.keys, 10 * kToleranceDegrees);
            }
        });
    }
}

void Reviewing::endTake() {
    writeTake();
    take_.clear();
}

} // namespace periphon
