#pragma once

#include "app/background.h"
#include "engine/base/progress.h"
#include "engine/base/trouble.h"

#include <QTimer>
#include <QWidget>

class QLabel;
class QProgressBar;

namespace periphon {

/// Runs long work in the background, and shows how far it has come and how it went. Destroying it cancels.
class JobBox : public QWidget {
    Q_OBJECT

public:
    /// Returns the message to show, or no value if cancelled. An exception's message is shown too.
    using Work = std::function<std::optional<QString>(const ProgressCallback&)>;

    JobBox();
    ~JobBox() override;

    void say(const QString& text, bool isTrouble = false);
    /// `succeeded` runs afterwards on the window's thread, unless the work failed or was cancelled.
    void run(double totalSeconds, const Work& work, const std::function<void()>& succeeded = {});
    bool isRunning() const { return poll_.isActive(); }
    void cancel() { shared_->isCancelled = true; }
    /// What the running work writes, such as a file's name in quotes. The window asks before it closes on
    /// such work. It is empty for other work, and once the work has ended or is abandoned.
    const QString& product() const { return product_; }
    void setProduct(const QString& product) { product_ = product; }
    /// Cancels the work, and lets the window close without waiting for it.
    void abandon() {
        cancel();
        product_.clear();
    }

signals:
    void runningChanged(bool running);
    /// `text` is the message that is now shown.
    void ended(const QString& text, bool hasSucceeded);

private:
    struct Outcome {
        QString text;
        bool failed = false;
    };

    struct Shared {
        std::atomic<double> share = 0;
        std::atomic<bool> isCancelled = false;
    };

    void finish(const std::optional<Outcome>& reached);

    QString product_;
    QLabel* message_;
    QProgressBar* progress_;
    QWidget* progressRow_;
    std::function<void()> succeeded_;
    std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
    QFuture<void> end_;
    QTimer poll_;
};

/// Warnings, a line each.
QString linesOf(const std::vector<Warning>& warnings);

} // namespace periphon
