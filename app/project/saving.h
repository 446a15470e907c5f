#pragma once

#include "app/background.h"
#include "app/notices.h"
#include "app/project/document.h"
#include "app/project/stall_rescue.h"

#include <QDeadlineTimer>
#include <QSet>
#include <QThreadPool>
#include <QTimer>

namespace periphon {

/// Saves each change of the document in the background, and applies changes that others have saved.
///
/// An edit raises `Document::revision`. The timer then calls `exchange`, which runs `ProjectStore::exchange`
/// on the writer thread with a snapshot, and `endExchange` reports the outcome.
class Saving : public QObject {
    Q_OBJECT

public:
    Saving(Document& document, Notices& notices, WorkFolder folder);
    /// Waits until the last change is written.
    ~Saving() override;

    /// For the end of the program. Returns once the last change is written, or kept in the user's own folder
    /// because its drive has stalled.
    void finish();
    /// Runs other writing that may touch the film's drive, off the window's thread and before the next read.
    void writeInTurn(const std::function<void()>& write) { runOn(writer_, write); }

    /// Where the document is saved, or will be at its first change.
    const std::filesystem::path& file() const { return file_; }
    /// False while the project file lies in the user's own folder.
    bool hasAName() const { return !file_.empty() && !folder_.holds(file_); }
    /// Whether the last changes wait in the user's own folder instead.
    bool usesFallbackSave() const { return usesFallback_; }
    const WorkFolder& folder() const { return folder_; }

    /// Starts to write any changes now, without waiting for the timer.
    void saveChanges();
    /// Writes even if nothing has changed, and confirms it to the user.
    void save();
    /// Replaces the file, and saves later changes there. `done` runs on success.
    void saveAs(const std::filesystem::path& file, const std::function<void()>& done = {},
                Writing writing = Writing::Project);
    /// False once a stalled drive has been given up on.
    bool isSaving() const {
        return !isDiscarded_ && !rescue_.holdsAllThatWaits() &&
               (writesUnderWay_ > 0 || waiting_ != Intent::Look);
    }
    /// Whether the last changes could be written nowhere.
    bool hasFailed() const { return !isDiscarded_ && hasFailed_; }
    /// Whether changes to a document that is no longer open could be written nowhere.
    bool hasLeftChangesBehind() const { return !isDiscarded_ && !leftBehind_.isEmpty(); }
    /// Lets the window close although changes are unsaved.
    void discard() { isDiscarded_ = true; }

    void offerRecovery();

signals:
    void saved();
    /// A write has ended, well or not, and no other is under way.
    void settled();
    void openingWanted(const periphon::ProjectWithStore& unsaved);
    void recoveryWanted(const QString& file);

private:
    using Intent = ProjectStore::Intent;
    using Outcome = ProjectStore::Outcome;
    using Snapshot = Document::Snapshot;

    bool hasChanges() const { return savedRevision_ != document_.revision(); }
    void start();
    void writeAtOnce();
    void prepareRevert(const Project& working);
    void exchange(Intent intent);
    Pending<Outcome> beginExchange(Intent intent);
    void endExchange(const Outcome& outcome, const Snapshot& offered, bool writes);
    void endWrite();
    void keepCopy();
    void takeIn(const ProjectStore::Incoming& incoming);
    void reportWrite(const Outcome& outcome, const Snapshot& written);
    void reportTrouble(const Outcome& outcome, const Snapshot& written);
    void reportClash(const Outcome& outcome);

    Document& document_;
    Notices& notices_;
    WorkFolder folder_;
    StallRescue rescue_{notices_, folder_};
    std::filesystem::path file_;
    int savedRevision_ = 0;
    int writesUnderWay_ = 0;
    bool isExchanging_ = false;
    Intent waiting_ = Intent::Look; // to run when the current exchange ends
    bool usesFallback_ = false;
    QDeadlineTimer nextTry_; // to move the fallback save into the project
    Parts theirParts_;       // changed by others, and not edited here since
    QSet<QString> leftBehind_;
    bool hasFailed_ = false;
    bool isDiscarded_ = false;
    bool confirms_ = false;
    QTimer timer_;
    QThreadPool writer_; // of one thread, so stores are used in the order asked for
};

} // namespace periphon
