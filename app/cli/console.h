// Results go to standard output; messages and progress go to standard error.
#pragma once

#include "engine/base/trouble.h"

#include <QCoreApplication>
#include <QElapsedTimer>
#include <QString>

#include <cmath>
#include <span>

class QJsonObject;

namespace periphon {

/// A failure is reported once, and `finalStatus` then gives 1.
void printResult(const QString& text);
void printJson(const QJsonObject& object);
void printMessage(const QString& text);
void printWarnings(std::span<const Warning> warnings);

/// For the program's exit: `status`, but 1 in place of 0 if a result could not be written.
int finalStatus(int status);

/// Runs the application's event loop. Ctrl+C or a plain `kill` ends it with 0, so that what is half written
/// is cleared away. It also ends once results cannot be written.
int runUntilInterrupted();

/// The application of a command that waits on devices.
class ConsoleApplication {
    std::string name_ = "periphon";
    std::array<char*, 2> argv_{name_.data(), nullptr};
    int argc_ = 1;
    QCoreApplication application_{argc_, argv_.data()};
};

/// Shows how far long work has come, and turns Ctrl+C into a clean cancel for as long as it lives.
class ConsoleProgress {
public:
    ConsoleProgress(QString activity, double totalSeconds);
    ~ConsoleProgress();
    ConsoleProgress(const ConsoleProgress&) = delete;
    ConsoleProgress& operator=(const ConsoleProgress&) = delete;

    /// Returns false once the user has cancelled.
    bool report(double seconds);

private:
    QString activity_;
    double totalSeconds_;
    QElapsedTimer sinceShown_;
    bool shown_ = false;
};

/// Runs `work`, which takes a callback for its progress and returns nothing if that cancelled it; then this
/// throws.
template <typename Work>
auto withProgress(const QString& activity, double totalSeconds, Work work) {
    ConsoleProgress progress(activity, totalSeconds);
    const auto result = work([&](double seconds) { return progress.report(seconds); });
    if (!result) {
        throw InputError("Cancelled; nothing was written.");
    }
    return *result;
}

/// For JSON that people read too.
inline double hundredths(double value) {
    return std::round(100 * value) / 100 + 0.0;
}

} // namespace periphon
