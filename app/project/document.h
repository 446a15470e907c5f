#pragma once

#include "app/project/project_store.h"

#include <QElapsedTimer>
#include <QUndoStack>

#include <future>

namespace periphon {

/// The open project and its undo history. Every edit goes through here; `Saving` and `Loader` each follow the
/// signals, and know nothing of each other.
class Document : public QObject {
    Q_OBJECT

public:
    /// The document at one moment, for work on another thread.
    struct Snapshot : ProjectWithStore {
        int revision = 0;
    };

    Document();
    ~Document() override { history_.disconnect(); }

    const Project& project() const { return project_; }
    const MixSettings& mix() const { return project_.mix; }
    /// Null while nothing is open.
    const std::shared_ptr<ProjectStore>& store() const { return store_; }
    Snapshot snapshot() const { return {{project_, store_}, revision_}; }
    QUndoStack& history() { return history_; }

    /// Replaces the project, and clears the undo history.
    void start(const ProjectWithStore& opened);
    /// `what` names the step. Steps of one name that follow at once, or within one gesture, are undone
    /// together. With nothing open, it does nothing.
    void edit(const QString& what, const std::function<void(Project&)>& change);
    void editMix(const QString& what, const std::function<void(MixSettings&)>& change);
    void setInGesture(bool inGesture);
    /// Applies changes that others have saved. Their notes cannot be undone; the rest is one undo step.
    void takeIn(const QString& what, const Project& before, const Project& after);
    /// Asks the features to write any recording that is under way into the document.
    void finishEdits() { emit finishing(); }
    /// Asks for any changes to be saved now. A thread that will read the project file can wait on the result.
    std::shared_future<void> requestSave();
    /// Takes back an edit that failed to load, with no undo step.
    void revertTo(const Project& working);
    /// For Save As: later changes go to this store.
    void rename(std::shared_ptr<ProjectStore> store);
    /// The open film's timing, which is stored with the first note.
    void setFilmTiming(const std::optional<FilmTiming>& timing) { filmTiming_ = timing; }
    /// The revision grows with each change.
    int revision() const { return revision_; }

signals:
    void finishing();
    void aboutToStart();
    void started();
    void edited(const periphon::Project& before);
    void aboutToRevert(const periphon::Project& working);
    void renamed();
    void saveRequested(const std::shared_ptr<std::promise<void>>& written);

private:
    class Step;

    void carryOut(const Project& before, const Project& after);
    void replace(const Project& project);

    Project project_;
    std::shared_ptr<ProjectStore> store_;
    std::optional<FilmTiming> filmTiming_;
    QUndoStack history_;
    int revision_ = 0;
    int gesture_ = 0;
    bool inGesture_ = false;
    QElapsedTimer sinceEdit_;
};

} // namespace periphon
