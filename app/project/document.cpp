#include "app/project/document.h"

#include "app/project/changes.h"

namespace periphon {
namespace {

constexpr int kMostSteps = 500;
constexpr int kMillisecondsInOneGo = 700;

} // namespace

class Document::Step final : public QUndoCommand {
public:
    Step(Document& document, const QString& what, Project after)
        : QUndoCommand(QString(what).replace('&', "&&").simplified()), document_(document),
          gesture_(document.gesture_), before_(document.project_), after_(std::move(after)) {}

    int id() const override { return 1; }
    void undo() override { document_.carryOut(after_, before_); }
    void redo() override { document_.carryOut(before_, after_); }

    bool mergeWith(const QUndoCommand* other) override {
        const auto* next = dynamic_cast<const Step*>(other);
        if (next == nullptr || next->gesture_ != gesture_ || next->text() != text()) {
            return false;
        }
        after_ = next->after_;
        setObsolete(holdsTheSame(before_, after_));
        return true;
    }

private:
    Document& document_;
    int gesture_;
    Project before_;
    Project after_;
};

Document::Document() {
    history_.setUndoLimit(kMostSteps);
    sinceEdit_.start();
}

void Document::start(const Project& project) {
    finishEdits();
    emit aboutToStart();
    project_ = project;
    ++revision_;
    history_.clear();
    emit started();
}

void Document::edit(const QString& what, const std::function<void(Project&)>& change) {
    Project next = project_;
    change(next);
    if ((project_.review.notes.empty() || !next.notesTiming) && next.review.notes != project_.review.notes) {
        next.notesTiming = filmTiming_;
    }
    if (project_.origin.store && !holdsTheSame(next, project_)) {
        gesture_ += sinceEdit_.restart() > kMillisecondsInOneGo && !inGesture_ ? 1 : 0;
        history_.push(new Step(*this, what, std::move(next)));
    }
}

void Document::editMix(const QString& what, const std::function<void(MixSettings&)>& change) {
    edit(what, [&](Project& project) { change(project.mix); });
}

void Document::setInGesture(bool inGesture) {
    inGesture_ = inGesture;
    ++gesture_;
}

void Document::takeIn(const QString& what, const Project& before, const Project& after) {
    project_.origin.isResumed = true; // their files need not be on this computer
    ++gesture_;                       // or a step that is under way would take these in
    if (before.review.notes != after.review.notes) {
        Project next = project_;
        applyChanges(next.review.notes, before.review.notes, after.review.notes);
        restore(next);
    }
    edit(what, [&](Project& project) { copyParts(changedParts(before, after), project, after); });
    ++gesture_;
}

void Document::carryOut(const Project& before, const Project& after) {
    Project next = project_;
    applyChanges(next, before, after);
    restore(next);
}

void Document::restore(const Project& project) {
    const Project before = std::exchange(project_, project);
    project_.origin = before.origin;
    ++revision_;
    emit edited(before);
}

} // namespace periphon
