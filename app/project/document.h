#pragma once

#include "app/project/project.h"

#include <QElapsedTimer>
#include <QUndoStack>

namespace periphon {

/// The open project as the user has left it, and the way back through their changes.
class Document : public QObject {
    Q_OBJECT

public:
    Document();
    ~Document() override { history_.disconnect(); }

    const Project& project() const { return project_; }
    const MixSettings& mix() const { return project_.mix; }
    QUndoStack& history() { return history_; }

    /// Replaces the project, and clears the undo history.
    void start(const Project& project);
    /// `what` names the step. Steps of one name that follow at once, or within one gesture, are undone
    /// together. With nothing open, it does nothing.
    void edit(const QString& what, const std::function<void(Project&)>& change);
    void editMix(const QString& what, const std::function<void(MixSettings&)>& change);
    void setInGesture(bool inGesture);
    /// Changes that were made elsewhere. Their notes stay out of the history, and the rest is one step.
    void takeIn(const QString& what, const Project& before, const Project& after);
    /// Asks the features to write any recording that is under way into the document.
    void finishEdits() { emit finishing(); }
    /// Sets the project with no undo step, to take back an edit that failed to load.
    void restore(const Project& project);
    void setOrigin(const Project::Origin& origin) { project_.origin = origin; }
    /// Of the film as it is now. It is stored with the first note.
    void setFilmTiming(const std::optional<FilmTiming>& timing) { filmTiming_ = timing; }
    /// The revision grows with each change.
    int revision() const { return revision_; }

signals:
    void finishing();
    void aboutToStart();
    void started();
    void edited(const periphon::Project& before);

private:
    class Step;

    void carryOut(const Project& before, const Project& after);

    Project project_;
    std::optional<FilmTiming> filmTiming_;
    QUndoStack history_;
    int revision_ = 0;
    int gesture_ = 0;
    bool inGesture_ = false;
    QElapsedTimer sinceEdit_;
};

} // namespace periphon
