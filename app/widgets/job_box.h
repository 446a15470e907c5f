#pragma once

#include "engine/media/streaming.h"

#include <QFutureWatcher>
#include <QWidget>

class QLabel;
class QProgressBar;

namespace periphon {

/// Runs long work in the background, and shows how far it has come and how it went. Destroying it cancels.
class JobBox : public QWidget {
    Q_OBJECT

public:
    /// Returns what to say, or nothing if it was cancelled. What it throws is shown too.
    using Work = std::function<std::optional<QString>(const ProgressCallback&)>;

    JobBox();
    ~JobBox() override;

    void say(const QString& text, bool isTrouble = false);
    /// `succeeded` runs afterwards on the window's thread, unless the work failed or was cancelled.
    void run(double totalSeconds, const Work& work, const std::function<void()>& succeeded = {});
    bool isRunning() const { return work_.isRunning(); }
    void cancel() { work_.cancel(); }

signals:
    void runningChanged(bool running);
    /// With what it now says.
    void ended(const QString& text, bool hasSucceeded);

private:
    struct Outcome {
        QString text;
        bool failed = false;
    };

    void finish();

    QLabel* message_;
    QProgressBar* progress_;
    QWidget* progressRow_;
    std::function<void()> succeeded_;
    QFutureWatcher<Outcome> work_;
};

/// Warnings, a line each.
QString linesOf(const std::vector<Warning>& warnings);

} // namespace periphon
