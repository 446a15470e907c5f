#include "app/cli/console.h"

#include "app/platform/terminal.h"

#include <QJsonDocument>
#include <QJsonObject>
#include <QTimer>

#include <cerrno>
#include <csignal>
#include <iostream>
#include <system_error>

namespace periphon {
namespace {

volatile std::sig_atomic_t cancelled = 0;

void cancel(int /*signal*/) {
    cancelled = 1;
}

} // namespace

void printResult(const QString& text) {
    if (std::cout && !(std::cout << text.toStdString() << std::endl)) {
        printMessage(QString::fromStdString(
            "The output cannot be written: " + std::generic_category().message(errno) + "."));
    }
}

int finalStatus(int status) {
    return std::cout.flush() || status != 0 ? status : 1;
}

void printJson(const QJsonObject& object) {
    printResult(QJsonDocument(object).toJson().trimmed());
}

void printMessage(const QString& text) {
    std::clog << "periphon: " << text.toStdString() << std::endl;
}

void printWarnings(std::span<const Warning> warnings) {
    for (const Warning& warning : warnings) {
        printMessage("warning: " + QString::fromStdString(warning.message));
    }
}

int runUntilInterrupted() {
    ConsoleProgress interruption({}, 0);
    QTimer watch;
    watch.callOnTimeout([&] {
        if (!interruption.report(0) || !std::cout) {
            QCoreApplication::exit(0);
        }
    });
    watch.start(50);
    return QCoreApplication::exec();
}

ConsoleProgress::ConsoleProgress(QString activity, double totalSeconds)
    : activity_(std::move(activity)), totalSeconds_(totalSeconds) {
    sinceShown_.start();
    for (const int signal : interruptions()) {
        std::signal(signal, cancel);
    }
}

ConsoleProgress::~ConsoleProgress() {
    for (const int signal : interruptions()) {
        std::signal(signal, SIG_DFL);
    }
    if (shown_ && errorsGoToTerminal()) {
        std::clog << "\r\033[K" << std::flush;
    }
}

bool ConsoleProgress::report(double seconds) {
    const bool terminal = errorsGoToTerminal();
    if (totalSeconds_ > 0 && sinceShown_.hasExpired(terminal ? 200 : 5000)) {
        const int percent = std::min(100, static_cast<int>(100 * seconds / totalSeconds_));
        std::clog << activity_.toStdString() << ": " << percent << " %" << (terminal ? '\r' : '\n')
                  << std::flush;
        sinceShown_.restart();
        shown_ = true;
    }
    return cancelled == 0;
}

} // namespace periphon
