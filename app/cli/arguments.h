#pragma once

#include "app/project/choice_text.h"

#include <QCommandLineParser>

#include <memory>
#include <optional>
#include <stdexcept>

class QJsonObject;

namespace periphon {

/// The command line itself is wrong: exit status 2.
class UsageError : public std::runtime_error {
public:
    explicit UsageError(const QString& message) : std::runtime_error(message.toStdString()) {}
};

struct Option {
    QString name;
    QString value; ///< how help shows its value; empty for a switch
    QString help;
    QString letter; ///< a short form, if it has one
};

using Options = QList<Option>;

/// The words after a command's name. Everything here throws UsageError.
class Arguments {
public:
    Arguments(const QStringList& words, const Options& options, int maxFiles);
    /// The same options, for one of several files.
    Arguments withFile(const QString& file) const {
        Arguments one = *this;
        one.files_ = {file};
        return one;
    }

    bool has(const QString& option) const { return known_.contains(option) && parser_->isSet(option); }
    QString text(const QString& option) const { return has(option) ? parser_->value(option) : QString(); }
    QString required(const QString& option) const;
    /// All values of an option that may be given several times.
    QStringList texts(const QString& option) const {
        return has(option) ? parser_->values(option) : QStringList();
    }
    /// With a decimal point or a decimal comma, whatever the locale.
    std::optional<double> number(const QString& option, double lowest, double highest) const;
    std::optional<int> integer(const QString& option, int lowest, int highest) const;
    /// `parse` takes the value in lower case; `allowed` lists the values for the message.
    template <typename Parse>
    auto choice(const QString& option, Parse parse, const QString& allowed) const {
        auto value = has(option) ? parse(plainKey(text(option))) : std::nullopt;
        if (has(option) && !value) {
            throw UsageError(QString("--%1 takes %2, not \"%3\".").arg(option, allowed, text(option)));
        }
        return value;
    }
    /// The file named without an option; empty if there is none.
    QString file() const { return files_.value(0); }
    const QStringList& files() const { return files_; }

private:
    std::shared_ptr<QCommandLineParser> parser_ = std::make_shared<QCommandLineParser>();
    QStringList files_;
    QStringList known_;
};

inline Option jsonOption() {
    return {"json", "", "print JSON"};
}

/// Prints `json` if --json is given, and otherwise `text`.
void printReport(const Arguments& arguments, const QJsonObject& json, const QString& text);

} // namespace periphon
