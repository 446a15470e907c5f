#pragma once

#include "app/notices.h"
#include "app/project/document.h"
#include "app/project/project_file.h"
#include "app/project/project_store.h"

#include <QDeadlineTimer>
#include <QFuture>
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

    /// Where the document is saved, or will be at its first change.
    const std::filesystem::path& file() const { return file_; }
    /// False while that lies in the user's own folder.
    bool hasAName() const { return !file_.empty() && !folder_.holds(file_); }
    /// Whether the last changes wait in the user's own folder instead.
    bool isInSpare() const { return isInSpare_; }
    const WorkFolder& folder() const { return folder_; }

    /// Does not wait for the usual moment. Nothing is written if nothing has changed.
    void saveChanges();
    /// The same, for something that is about to read the project. Any thread may wait for it.
    std::shared_future<void> saveBeforeReading();
    /// Writes even so, and says that it has.
    void save();
    /// Replaces that file, and goes on in it. `done` runs if it has worked.
    void saveAs(const std::filesystem::path& file, const std::function<void()>& done = {},
                Writing writing = Writing::Project);
    bool isSaving() const { return !isDiscarded_ && (writesUnderWay_ > 0 || waiting_ != Intent::Look); }
    /// Whether the last changes could be written nowhere.
    bool hasFailed() const { return !isDiscarded_ && hasFailed_; }
    /// The same for a document that is no longer open.
    bool hasLeftChangesBehind() const { return !isDiscarded_ && !leftBehind_.isEmpty(); }
    /// Puts this in the document's place, because that does not open. What others have set stays in the
    /// project.
    void revertTo(const Source& working);
    /// The window may close without them.
    void discard() { isDiscarded_ = true; }

    void offerRecovery();

signals:
    void saved();
    /// The document has another origin.
    void renamed();
    /// A write has ended, well or not, and no other is under way.
    void settled();
    void openingWanted(const periphon::Source& source);
    void recoveryWanted(const QString& file);

private:
    using Intent = ProjectStore::Intent;
    using Outcome = ProjectStore::Outcome;

    const std::shared_ptr<ProjectStore>& store() const { return document_.source().origin.store; }
    bool hasChanges() const { return savedRevision_ != document_.revision(); }
    void start();
    void leave();
    void exchange(Intent intent);
    QFuture<Outcome> beginExchange(Intent intent);
    void endExchange(const Outcome& outcome, const Source& offered, int revision, bool writes);
    void endWrite();
    void keepCopy();
    void takeIn(const ProjectStore::Incoming& incoming);
    void tellOfTrouble(const Outcome& outcome, const Source& written);
    void tellOfClash(const Outcome& outcome);

    Document& document_;
    Notices& notices_;
    WorkFolder folder_;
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
