#include "app/features/review/reviewing.h"

#include "app/background.h"
#include "app/paths.h"
#include "app/text_start.h"

#include <QFileInfo>

namespace periphon {
namespace {

QString tooManyNotes() {
    return Reviewing::tr("A project holds up to %1 notes.").arg(Note::kMost);
}

} // namespace

Reviewing::Reviewing(Document& document, Loader& loader, Playhead& playhead, Gaze& gaze,
                     Bookmarking& bookmarking, Notices& notices, Settings& settings)
    : document_(document), playhead_(playhead), gaze_(gaze), bookmarking_(bookmarking), notices_(notices),
      settings_(settings) {
    connect(&playhead_, &Playhead::ticked, this, &Reviewing::recordLook);
    connect(&document_, &Document::edited, this, [this](const Project& before) {
        if (before.review != review()) {
            emit changed();
        }
    });
    connect(&document_, &Document::aboutToStart, this, [this] {
        take_.clear();
        chosenId_.clear();
        recordsLooks_ = false;
    });
    connect(&document_, &Document::finishing, this, &Reviewing::writeTake);
    connect(&loader, &Loader::opened, this, &Reviewing::changed);
    connect(&loader, &Loader::resumed, this, &Reviewing::offerUnmergedNotes);
    connect(&loader, &Loader::resumed, this, &Reviewing::offerToDropLoginName);
}

const Review& Reviewing::review() const {
    return document_.project().review;
}

void Reviewing::edit(const QString& what, const std::function<void(Review&)>& change) {
    document_.edit(what, [&](Project& project) { change(project.review); });
}

void Reviewing::addNoteAt(double seconds, const Viewpoint& view) {
    if (insertNote(seconds, view)) {
        playhead_.setPlaying(false);
        playhead_.seek(seconds); // playback has moved on slightly
    }
}

bool Reviewing::insertNote(double seconds, const Viewpoint& view) {
    if (std::ssize(review().notes) >= Note::kMost) {
        notices_.post({"notes", tooManyNotes()});
        return false;
    }
    Note note{newNoteId(), seconds, view, {}, author()};
    ownIds_ << note.id;
    chosenId_ = note.id;
    edit(tr("adding a note"), [&](Review& review) {
        review.notes.insert(std::ranges::upper_bound(review.notes, note.seconds, {}, &Note::seconds), note);
    });
    askForAuthorOnce();
    return true;
}

void Reviewing::askForAuthorOnce() {
    if (!settings_.contains(kAuthorKey)) {
        settings_.store(kAuthorKey, QString());
        notices_.post({"author",
                       tr("Your notes carry no name. If you give one, it goes into their exports too."),
                       tr("Give your name"), [this] {
                           notices_.withdraw("author");
                           emit authorWanted();
                       }});
    }
}

// Version 0.1.0 signed notes with the login name, unasked.
void Reviewing::offerToDropLoginName() {
    const QString login = qEnvironmentVariable("USER");
    const auto carriesIt = [&](const Note& note) {
        return note.author == login || std::ranges::count(note.replies, login, &Reply::author) > 0;
    };
    if (login.isEmpty() || login == author() || std::ranges::none_of(review().notes, carriesIt)) {
        return;
    }
    const auto signWithChosenName = [this, login] {
        notices_.withdraw("work/login");
        signEntries([&](const QString& /*id*/, const QString& name) { return name == login; });
    };
    notices_.post(
        {"work/login",
         tr("Some notes are signed with your login name, \"%1\", which goes into their exports.").arg(login),
         author().isEmpty() ? tr("Take it off") : tr("Sign them \"%1\"").arg(author()), signWithChosenName});
}

const Note* Reviewing::chosen() const {
    const auto found = std::ranges::find(review().notes, chosenId_, &Note::id);
    return found != review().notes.end() ? &*found : nullptr;
}

void Reviewing::choose(const QString& id) {
    chosenId_ = id;
    if (const Note* note = chosen()) {
        Viewpoint view = note->view;
        view.flat = gaze_.viewpoint().flat;
        playhead_.setPlaying(false);
        playhead_.seek(note->seconds);
        gaze_.show(view);
    }
    emit changed();
}

void Reviewing::chooseNext(bool forwards) {
    const std::vector<Note>& notes = review().notes;
    const double now = playhead_.frameSeconds();
    const Note* at =
        chosen() != nullptr && std::abs(chosen()->seconds - now) < 0.5 / playhead_.timebase().frameRate
            ? chosen()
            : nullptr;
    const auto later = std::ranges::lower_bound(notes, now, {}, &Note::seconds) - notes.begin();
    const auto next = at != nullptr ? at - notes.data() + (forwards ? 1 : -1) : later - (forwards ? 0 : 1);
    if (next >= 0 && next < std::ssize(notes)) {
        choose(notes[next].id);
    }
}

void Reviewing::select(const QString& id) {
    chosenId_ = id;
    emit changed();
}

void Reviewing::editNote(const QString& id, const QString& what, const std::function<void(Note&)>& change) {
    edit(what, [&](Review& review) {
        if (const auto note = std::ranges::find(review.notes, id, &Note::id); note != review.notes.end()) {
            change(*note);
            std::ranges::stable_sort(review.notes, {}, &Note::seconds);
        }
    });
}

void Reviewing::setText(const QString& text) {
    editNote(chosenId_, tr("typing a note"),
             [&](Note& note) { note.text = startOf(text, Note::kMostLetters); });
}

void Reviewing::setDone(bool isDone) {
    editNote(chosenId_, tr("marking a note"), [=](Note& note) { note.isDone = isDone; });
}

void Reviewing::setColour(int colour) {
    editNote(chosenId_, tr("a note's colour"), [=](Note& note) { note.colour = colour; });
}

void Reviewing::moveTo(const Direction& direction) {
    editNote(chosenId_, tr("moving a note"), [&](Note& note) { note.view = note.view.facing(direction); });
}

void Reviewing::extendToPlayhead() {
    const double now = playhead_.frameSeconds();
    editNote(chosenId_, tr("a note's range"), [&](Note& note) {
        const double frame = 1 / playhead_.timebase().frameRate;
        note.endSeconds = now < note.seconds ? note.endSeconds.value_or(note.seconds + frame) : now + frame;
        note.seconds = std::min(note.seconds, now);
    });
}

void Reviewing::dropRange() {
    editNote(chosenId_, tr("a note's range"), [](Note& note) { note.endSeconds.reset(); });
}

void Reviewing::reply(const QString& noteId, const QString& text) {
    if (text.isEmpty()) {
        return;
    }
    editNote(noteId, tr("a reply"), [&](Note& note) {
        if (std::ssize(note.replies) >= Note::kMostReplies) {
            notices_.post({"notes", tr("A note holds up to %1 replies.").arg(Note::kMostReplies)});
        } else {
            ownIds_ << note.replies.emplace_back(Reply{newNoteId(), author(), text}).id;
        }
    });
    askForAuthorOnce();
}

void Reviewing::setAuthor(const QString& name) {
    const QString before = author();
    settings_.store(kAuthorKey, name.simplified());
    notices_.withdraw("author");
    signEntries(
        [&](const QString& id, const QString& signer) { return ownIds_.contains(id) && signer == before; });
}

void Reviewing::signEntries(const std::function<bool(const QString& id, const QString& author)>& isOwn) {
    const auto rename = [&](auto& entry) {
        if (isOwn(entry.id, entry.author)) {
            entry.author = author();
            ownIds_ << entry.id;
        }
    };
    edit(tr("your name"), [&](Review& review) {
        for (Note& note : review.notes) {
            rename(note);
            std::ranges::for_each(note.replies, rename);
        }
    });
}

void Reviewing::removeNote() {
    edit(tr("deleting a note"), [&](Review& review) {
        std::erase_if(review.notes, [&](const Note& note) { return note.id == chosenId_; });
    });
}

void Reviewing::offerUnmergedNotes(const Resumption& resumption) {
    for (const QString& file : resumption.unmerged) {
        notices_.post({"work/notes/" + file,
                       tr("\"%1\" holds more notes on this film.").arg(QFileInfo(file).fileName()),
                       tr("Merge them in"), [this, file] {
                           mergeNotesFrom(file);
                           notices_.withdraw("work/notes/" + file);
                       }});
    }
}

void Reviewing::mergeNotesFrom(const QString& file) {
    const auto read = [file]() -> std::pair<std::vector<Note>, QString> {
        try {
            return {readProject(toPath(file)).review.notes, {}};
        } catch (const std::exception& error) {
            return {{}, error.what()};
        }
    };
    notices_.withdraw("notes");
    whenDone(inBackground(read), this, [this, file](const std::pair<std::vector<Note>, QString>& found) {
        std::vector<Note> notes = review().notes;
        const int added = mergeNotes(notes, found.first);
        if (!found.second.isEmpty() || std::ssize(notes) > Note::kMost) {
            notices_.post({"notes", found.second.isEmpty() ? tooManyNotes() : found.second});
            return;
        }
        edit(tr("merging notes"), [&](Review& review) { review.notes = notes; });
        QStringList& merged = bookmarking_.bookmark().mergedProjects;
        merged << file;
        merged.removeDuplicates();
        notices_.postBriefly({"notes", (added == 0   ? tr("\"%1\" has no note that is not here already.")
                                        : added == 1 ? tr("One note or answer came from \"%1\".")
                                                     : tr("%1 notes or answers came from \"%2\".").arg(added))
                                           .arg(QFileInfo(file).fileName())});
    });
}

// An in point after the out point clears the out point, and the reverse.
void Reviewing::markIn() {
    edit(tr("the in point"), [in = playhead_.frameSeconds()](Review& review) {
        review.stretch = {in, review.stretch.out > in + kKeyGrainSeconds ? review.stretch.out : std::nullopt};
    });
}

void Reviewing::markOut() {
    edit(tr("the out point"), [out = playhead_.frameSeconds() +
                                     1 / playhead_.timebase().frameRate](Review& review) {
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

void Reviewing::recordLook() {
    constexpr double kStepSeconds = 0.02;
    constexpr double kJumpSeconds = 1;
    constexpr double kLongestUnsavedSeconds = 0.4;
    if (!recordsLooks_) {
        return;
    }
    const double now = playhead_.shownSeconds();
    if (!take_.empty() && (!playhead_.isPlaying() || now < take_.back().seconds - kStepSeconds ||
                           now > take_.back().seconds + kJumpSeconds)) {
        endTake();
    }
    if (playhead_.isPlaying() && (take_.empty() || now > take_.back().seconds + kStepSeconds)) {
        take_.push_back({now, gaze_.viewOfListener()});
        if (now > take_.front().seconds + kLongestUnsavedSeconds) {
            writeTake();
        }
    }
}

// The last key stays in the take, so that the next piece joins this one.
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
