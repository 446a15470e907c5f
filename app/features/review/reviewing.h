#pragma once

#include "app/project/review.h"
#include "app/session/loader.h"

#include <QObject>

namespace periphon {

/// Notes, in and out points and the recorded look, as the user works on them.
class Reviewing : public QObject {
    Q_OBJECT

public:
    Reviewing(Document& document, Loader& loader, Playhead& playhead, Gaze& gaze, Bookmarking& bookmarking,
              Notices& notices, Settings& settings);

    const Review& review() const;

    /// Adds a note at this frame and view, chooses it, and pauses.
    void addNote() { addNoteAt(playhead_.frameSeconds(), gaze_.viewOfListener()); }
    void addNoteAt(double seconds, const Viewpoint& view);
    /// Adds an empty note while the film keeps playing. Its text is typed later.
    void addNoteWithoutPausing() { insertNote(playhead_.frameSeconds(), gaze_.viewOfListener()); }
    /// Null if no note is chosen. The pointer is valid until the next edit.
    const Note* chosen() const;
    /// Chooses the note, and goes to its frame and view.
    void choose(const QString& id);
    /// Chooses the note without moving the playhead or the view.
    void select(const QString& id);
    void chooseNext(bool forwards);
    /// These act on the chosen note.
    void setText(const QString& text);
    void setDone(bool isDone);
    void setColour(int colour);
    void moveTo(const Direction& direction);
    /// Makes the note a range between its own frame and the playhead.
    void extendToPlayhead();
    void dropRange();
    void removeNote();

    /// An empty text adds no reply.
    void reply(const QString& noteId, const QString& text);
    QString author() const { return settings_.textWithCommas(kAuthorKey); }
    /// Notes and replies that the user has made in this run take the new name too.
    void setAuthor(const QString& name);
    /// Adds the notes of another project that this one lacks, in the background.
    void mergeNotesFrom(const QString& file);

    void markIn();
    void markOut();
    void clearMarks();

    /// While the film plays, where the user looks replaces what was recorded for that time.
    bool recordsLooks() const { return recordsLooks_; }
    void setRecordsLooks(bool records);
    void clearLooks();

signals:
    void changed();
    /// The user has agreed to give a name.
    void authorWanted();

private:
    static constexpr const char* kAuthorKey = "review/author";

    void edit(const QString& what, const std::function<void(Review&)>& change);
    void editNote(const QString& id, const QString& what, const std::function<void(Note&)>& change);
    /// Returns false if the project is full.
    bool insertNote(double seconds, const Viewpoint& view);
    /// Puts the user's current name on the notes and replies that `isOwn` selects.
    void signEntries(const std::function<bool(const QString& id, const QString& author)>& isOwn);
    void askForAuthorOnce();
    void offerToDropLoginName();
    void offerUnmergedNotes(const Resumption& resumption);
    void recordLook();
    void writeTake();
    void endTake();

    Document& document_;
    Playhead& playhead_;
    Gaze& gaze_;
    Bookmarking& bookmarking_;
    Notices& notices_;
    Settings& settings_;
    QSet<QString> ownIds_; // of the notes and replies that were made in this run
    QString chosenId_;
    bool recordsLooks_ = false;
    std::vector<Key<Viewpoint>> take_;
};

} // namespace periphon
