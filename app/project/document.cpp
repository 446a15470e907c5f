#include "app/project/document.h"

namespace periphon {
namespace {

constexpr int kMostSteps = 500;
constexpr int kMergeMilliseconds = 700;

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

void Document::start(const ProjectWithStore& opened) {
    finishEdits();
    emit aboutToStart();
    project_ = opened.project;
    store_ = opened.store;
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
    if (store_ && !holdsTheSame(next, project_)) {
        gesture_ += sinceEdit_.restart() > kMergeMilliseconds && !inGesture_ ? 1 : 0;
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
    ++gesture_;                       // keeps these changes out of an undo step that is still growing
    if (before.review.notes != after.review.notes) {
        Project next = project_;
        applyChanges(next.review.notes, before.review.notes, after.review.notes);
        replace(next);
    }
    edit(what, [&](Project& project) { copyParts(changedParts(before, after), project, after); });
    ++gesture_;
}

void Document::carryOut(const Project& before, const Project& after) {
    Project next = project_;
    applyChanges(next, before, after);
    replace(next);
}

std::shared_future<void> Document::requestSave() {
    finishEdits();
    const auto written = std::make_shared<std::promise<void>>();
    emit saveRequested(written);
    return written->get_future();
}

void Document::revertTo(const Project& working) {
    emit aboutToRevert(working);
    replace(working);
}

void Document::rename(std::shared_ptr<ProjectStore> store) {
    store_ = std::move(store);
    project_.origin = {.isNamed = true, .file = store_->file(), .keptIn = store_->file()};
    emit renamed();
}

void Document::replace(const Project& project) {
    const Project before = std::exchange(project_, project);
    project_.origin = before.origin;
    ++revision_;
    emit edited(before);
}

} // namespace periphon
