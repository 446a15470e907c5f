#include "app/cli/console.h"

#include <QJsonDocument>
#include <QJsonObject>

#include <csignal>
#include <iostream>

namespace periphon {
namespace {

volatile std::sig_atomic_t cancelled = 0;

void cancel(int /*signal*/) {
    cancelled = 1;
}

} // namespace

void printResult(const QString& text) {
    std::cout << text.toStdString() << std::endl;
}

void printJson(const QJsonObject& object) {
    printResult(QJsonDocument(object).toJson().trimmed());
}

void printMessage(const QString& text) {
    std::cerr << "periphon: " << text.toStdString() << std::endl;
}

void printWarnings(std::span<const Warning> warnings) {
    for (const Warning& warning : warnings) {
        printMessage("warning: " + QString::fromStdString(warning.message));
    }
}

ConsoleProgress::ConsoleProgress(QString activity, double totalSeconds)
    : activity_(std::move(activity)), totalSeconds_(totalSeconds) {
    sinceShown_.start();
    std::signal(SIGINT, cancel);
    std::signal(SIGTERM, cancel);
}

ConsoleProgress::~ConsoleProgress() {
    std::signal(SIGINT, SIG_DFL);
    std::signal(SIGTERM, SIG_DFL);
    if (shown_ && errorsGoToTerminal()) {
        std::cerr << "\r\033[K" << std::flush;
    }
}

bool ConsoleProgress::report(double seconds) {
    const bool terminal = errorsGoToTerminal();
    if (totalSeconds_ > 0 && sinceShown_.hasExpired(terminal ? 200 : 5000)) {
        const int percent = std::min(100, static_cast<int>(100 * seconds / totalSeconds_));
        std::cerr << activity_.toStdString() << ": " << percent << " %" << (terminal ? '\r' : '\n')
                  << std::flush;
        sinceShown_.restart();
        shown_ = true;
    }
    return cancelled == 0;
}

} // namespace periphon
