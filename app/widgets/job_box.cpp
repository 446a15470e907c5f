#include "app/widgets/job_box.h"

#include "app/widgets/controls.h"

#include <QProgressBar>

namespace periphon {
namespace {

constexpr int kProgressSteps = 1000;

} // namespace

JobBox::JobBox()
    : message_(plainLabel()), progress_(new QProgressBar),
      progressRow_(rowOf({progress_, plainButton(tr("Cancel"), [this] { cancel(); })})) {
    message_->setAlignment(Qt::AlignTop);
    progress_->setAccessibleName(tr("Progress"));
    progress_->setRange(0, kProgressSteps);
    progressRow_->hide();
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addWidget(message_, 1);
    column->addWidget(progressRow_);
    poll_.callOnTimeout(this,
                        [this] { progress_->setValue(static_cast<int>(kProgressSteps * shared_->share)); });
}

JobBox::~JobBox() {
    cancel();
    end_.waitForFinished(); // takes one block at most; the partial file is then removed
}

void JobBox::say(const QString& text, bool isTrouble) {
    message_->setText(text);
    message_->setHidden(text.isEmpty());
    setStyleName(*message_, isTrouble ? "alert" : "");
}

void JobBox::run(double totalSeconds, const Work& work, const std::function<void()>& succeeded) {
    succeeded_ = succeeded;
    progress_->setValue(0);
    progressRow_->show();
    poll_.start(100);
    shared_ = std::make_shared<Shared>();
    emit runningChanged(true);
    const auto pending = inBackground([totalSeconds, work, shared = shared_]() -> std::optional<Outcome> {
        try {
            const std::optional<QString> text = work([&](double seconds) {
                shared->share = seconds / std::max({seconds, totalSeconds, 1e-3});
                return !shared->isCancelled;
            });
            return text ? std::optional(Outcome{*text}) : std::nullopt;
        } catch (const std::exception& error) {
            return Outcome{error.what(), true};
        }
    });
    end_ = pending.end;
    whenDone(pending, this, [this](const std::optional<Outcome>& outcome) { finish(outcome); });
}

void JobBox::finish(const std::optional<Outcome>& reached) {
    const bool hasOutcome = reached.has_value();
    const Outcome outcome = reached.value_or(Outcome{tr("Cancelled; nothing was written.")});
    poll_.stop();
    product_.clear();
    progressRow_->hide();
    emit runningChanged(false);
    say(outcome.text, outcome.failed);
    if (hasOutcome && !outcome.failed && !shared_->isCancelled && succeeded_) {
        succeeded_();
    }
    emit ended(outcome.text, hasOutcome && !outcome.failed);
}

QString linesOf(const std::vector<Warning>& warnings) {
    QString lines;
    for (const Warning& warning : warnings) {
        lines += "\n" + QString::fromStdString(warning.message);
    }
    return lines;
}

} // namespace periphon
