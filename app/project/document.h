#pragma once

#include "app/project/source.h"

#include <QElapsedTimer>
#include <QUndoStack>

namespace periphon {

/// The open source as the user has left it, and the way back through their changes.
class Document : public QObject {
    Q_OBJECT

public:
    Document();
    ~Document() override { history_.disconnect(); }

    const Source& source() const { return source_; }
    const MixSettings& mix() const { return source_.mix; }
    QUndoStack& history() { return history_; }

    /// Another one, with no history.
    void start(const Source& source);
    /// `what` names the step. Steps of one name that follow at once, or within one gesture, are undone
    /// together. With nothing open, it does nothing.
    void edit(const QString& what, const std::function<void(Source&)>& change);
    void editMix(const QString& what, const std::function<void(MixSettings&)>& change);
    void setInGesture(bool inGesture);
    /// Changes that were made elsewhere. Their notes stay out of the history, and the rest is one step.
    void takeIn(const QString& what, const Source& before, const Source& after);
    /// Has whatever is being recorded put into the document now.
    void finishEdits() { emit finishing(); }
    /// Outside the history, for a step that could not be carried out.
    void restore(const Source& source);
    void setOrigin(const Source::Origin& origin) { source_.origin = origin; }
    /// Grows with each change.
    int revision() const { return revision_; }

signals:
    void finishing();
    void aboutToStart();
    void started();
    void edited(const periphon::Source& before);

private:
    class Step;

    void carryOut(const Source& before, const Source& after);

    Source source_;
    QUndoStack history_;
    int revision_ = 0;
    int gesture_ = 0;
    bool inGesture_ = false;
    QElapsedTimer sinceEdit_;
};

} // namespace periphon
