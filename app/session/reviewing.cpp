#include "app/session/reviewing.h"

#include "app/paths.h"
#include "app/session/session.h"

#include <QFileInfo>

namespace periphon {

Reviewing::Reviewing(Session& session) : session_(session) {
    connect(&session.playhead(), &Playhead::ticked, this, &Reviewing::noteLook);
    connect(&session.document(), &Document::edited, this, [this](const Source& before) {
        if (before.review != review() && !(before.review.notes.empty() && review().notes.empty())) {
            saveNotes();
        }
        if (before.review != review()) {
            emit changed();
        }
    });
    connect(&session.document(), &Document::aboutToStart, this, [this] {
        take_.clear();
        chosenId_ = 0;
        recordsLooks_ = false;
        QTimer::singleShot(0, this, &Reviewing::offerNotesBeside);
    });
    connect(&session, &Session::opened, this, &Reviewing::changed);
}

const Review& Reviewing::review() const {
    return session_.source().review;
}

void Reviewing::edit(const QString& what, const std::function<void(Review&)>& change) {
    session_.change(what, [&](Source& source) { change(source.review); });
}

// A film that has no project gets one beside it, and never in the place of one that is there.
void Reviewing::saveNotes() {
    const Source& source = session_.source();
    if (source.origin.file.empty() && source.request.media.empty()) {
        return;
    }
    const QString usual = session_.projectName();
    QString name = usual;
    for (int number = 2; source.origin.file.empty() && QFileInfo::exists(name); ++number) {
        name = usual.chopped(std::ssize(std::string_view(kProjectEnding))) + QString(" (%1)").arg(number) +
               kProjectEnding;
    }
    session_.saving().saveSoon(toPath(name));
}

void Reviewing::offerNotesBeside() {
    const QString project = session_.projectName();
    session_.notices().withdraw("beside");
    if (const Source& source = session_.source();
        !source.origin.isProject && !source.isDemo && QFileInfo::exists(project)) {
        session_.notices().post(
            {"beside",
             tr("\"%1\" lies beside this film, and may hold notes on it.").arg(QFileInfo(project).fileName()),
             tr("Open it"),
             [this, project] { session_.openFiles({project}, Session::LoneSound::PlaysAlone); }});
    }
}

void Reviewing::addNote() {
    if (std::ssize(review().notes) >= Note::kMost) {
        session_.notices().post({"notes", tr("A project holds up to %1 notes.").arg(Note::kMost)});
        return;
    }
    Note note{1, session_.frameSeconds(), session_.viewOfListener()};
    session_.setPlaying(false);
    session_.seek(note.seconds); // the sound has run on a little
    for (const Note& other : review().notes) {
        note.id = std::max(note.id, other.id + 1);
    }
    chosenId_ = note.id;
    edit(tr("adding a note"), [&](Review& review) {
        review.notes.insert(std::ranges::upper_bound(review.notes, note.seconds, {}, &Note::seconds), note);
    });
}

const Note* Reviewing::chosen() const {
    const auto found = std::ranges::find(review().notes, chosenId_, &Note::id);
    return found != review().notes.end() ? &*found : nullptr;
}

void Reviewing::choose(int id) {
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
    }
}

void Reviewing::endTake() {
    constexpr double kToleranceDegrees = 0.1;
    if (const std::vector<Key<Viewpoint>> take = std::exchange(take_, {}); take.size() > 1) {
        edit(tr("recording the look"),
             [&](Review& review) { review.looks.write(thinned(take, kToleranceDegrees)); });
    }
}

} // namespace periphon
