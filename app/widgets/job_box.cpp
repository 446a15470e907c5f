#include "app/widgets/job_box.h"

#include "app/widgets/controls.h"

#include <QProgressBar>
#include <QtConcurrentRun>

namespace periphon {
namespace {

constexpr int kProgressSteps = 1000;

} // namespace

JobBox::JobBox()
    : message_(plainLabel()), progress_(new QProgressBar),
      progressRow_(rowOf({progress_, plainButton(tr("Cancel"), [this] { cancel(); })})) {
    message_->setAlignment(Qt::AlignTop);
    progress_->setRange(0, kProgressSteps);
    progressRow_->hide();
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addWidget(message_, 1);
    column->addWidget(progressRow_);
    connect(&work_, &QFutureWatcherBase::progressValueChanged, progress_, &QProgressBar::setValue);
    connect(&work_, &QFutureWatcherBase::finished, this, &JobBox::finish);
}

JobBox::~JobBox() {
    work_.cancel();
    work_.waitForFinished(); // a block at most, and then its half-written file is gone
}

void JobBox::say(const QString& text, bool isTrouble) {
    message_->setText(text);
    setStyleName(*message_, isTrouble ? "alert" : "");
}

void JobBox::run(double totalSeconds, const Work& work, const std::function<void()>& succeeded) {
    succeeded_ = succeeded;
    progress_->setValue(0);
    progressRow_->show();
    emit runningChanged(true);
    work_.setFuture(QtConcurrent::run([totalSeconds, work](QPromise<Outcome>& promise) {
        promise.setProgressRange(0, kProgressSteps);
        try {
            const std::optional<QString> text = work([&](double seconds) {
                promise.setProgressValue(
                    static_cast<int>(kProgressSteps * seconds / std::max({seconds, totalSeconds, 1e-3})));
                return !promise.isCanceled();
            });
            if (text) {
                promise.addResult(Outcome{*text});
            }
        } catch (const std::exception& error) {
            promise.addResult(Outcome{error.what(), true});
        }
    }));
}

void JobBox::finish() {
    const bool hasOutcome = work_.future().resultCount() > 0;
    const Outcome outcome = hasOutcome ? work_.result() : Outcome{tr("Cancelled; nothing was written.")};
    progressRow_->hide();
    emit runningChanged(false);
    say(outcome.text, outcome.failed);
    if (hasOutcome && !outcome.failed && succeeded_) {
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
