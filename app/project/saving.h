#pragma once

#include "app/background.h"
#include "app/notices.h"
#include "app/project/document.h"
#include "app/project/project_file.h"
#include "app/project/project_store.h"
#include "app/project/stall_rescue.h"

#include <QDeadlineTimer>
#include <QSet>
#include <QThreadPool>
#include <QTimer>

#include <future>

namespace periphon {

/// Keeps the document and its project file alike, in the background: it saves each change, takes in what
/// others have saved, and tells the user of anything else.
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
    bool isInSpare() const { return isInSpare_; }
    const WorkFolder& folder() const { return folder_; }

    /// Starts to write any changes now, without waiting for the timer.
    void saveChanges();
    /// Starts to write any changes. A thread that will read the project may wait on the result.
    std::shared_future<void> saveBeforeReading();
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
    /// Puts this in the document's place, because that does not open. What others have set stays in the
    /// project.
    void revertTo(const Project& working);
    /// Lets the window close although changes are unsaved.
    void discard() { isDiscarded_ = true; }

    void offerRecovery();

signals:
    void saved();
    /// Save As has given the document another file.
    void renamed();
    /// A write has ended, well or not, and no other is under way.
    void settled();
    void openingWanted(const periphon::Project& project);
    void recoveryWanted(const QString& file);

private:
    using Intent = ProjectStore::Intent;
    using Outcome = ProjectStore::Outcome;

    const std::shared_ptr<ProjectStore>& store() const { return document_.project().origin.store; }
    bool hasChanges() const { return savedRevision_ != document_.revision(); }
    void start();
    void leave();
    void exchange(Intent intent);
    Pending<Outcome> beginExchange(Intent intent);
    void endExchange(const Outcome& outcome, const Project& offered, int revision, bool writes);
    void endWrite();
    void keepCopy();
    void takeIn(const ProjectStore::Incoming& incoming);
    void tellOfTrouble(const Outcome& outcome, const Project& written);
    void tellOfClash(const Outcome& outcome);

    Document& document_;
    Notices& notices_;
    WorkFolder folder_;
    StallRescue rescue_{notices_, folder_};
    std::filesystem::path file_;
    int savedRevision_ = 0;
    int writesUnderWay_ = 0;
    bool isExchanging_ = false;
    Intent waiting_ = Intent::Look; // for the exchange under way to end
    bool isInSpare_ = false;
    QDeadlineTimer nextTry_; // to empty the spare
    Parts theirParts_;       // taken in, and not changed here since
    QSet<QString> leftBehind_;
    bool hasFailed_ = false;
    bool isDiscarded_ = false;
    bool confirms_ = false;
    QTimer timer_;
    QThreadPool writer_; // of one thread, so stores are used in the order asked for
};

} // namespace periphon
