#include "app/cli/arguments.h"

#include "app/cli/console.h"

#include <QFileInfo>

#include <cmath>

namespace periphon {

Arguments::Arguments(const QStringList& words, const Options& options, int maxFiles) {
    QStringList spellings{"--"};
    for (const Option& option : options) {
        QStringList names{option.name};
        known_ << option.name;
        spellings << "--" + option.name;
        if (!option.letter.isEmpty()) {
            names << option.letter;
            spellings << "-" + option.letter;
        }
        parser_->addOption({names, option.help, option.value});
    }
    QStringList line{"periphon"};
    for (const QString& word : words) {
        const bool isFileWithDash =
            word.startsWith('-') && !spellings.contains(word) && QFileInfo(word).isFile();
        line << (isFileWithDash ? "./" + word : word);
    }
    parser_->setSingleDashWordOptionMode(QCommandLineParser::ParseAsLongOptions);
    if (!parser_->parse(line)) {
        throw UsageError(parser_->errorText());
    }
    files_ = parser_->positionalArguments();
    if (files_.size() > maxFiles) {
        throw UsageError(QString("\"%1\" was not expected.").arg(files_.at(maxFiles)));
    }
}

QString Arguments::required(const QString& option) const {
    if (text(option).isEmpty()) {
        throw UsageError(QString("--%1 is missing.").arg(option));
    }
    return text(option);
}

std::optional<double> Arguments::number(const QString& option, double lowest, double highest) const {
    if (!has(option)) {
        return std::nullopt;
    }
    bool valid = false;
    const double value = text(option).replace(',', '.').toDouble(&valid);
    if (!valid || !(value >= lowest && value <= highest)) {
        throw UsageError(QString("--%1 takes a number from %2 to %3, not \"%4\".")
                             .arg(option, QString::number(lowest, 'g', 10), QString::number(highest, 'g', 10),
                                  text(option)));
    }
    return value;
}

std::optional<int> Arguments::integer(const QString& option, int lowest, int highest) const {
    const std::optional<double> value = number(option, lowest, highest);
    if (value && *value != std::round(*value)) {
        throw UsageError(QString("--%1 takes a whole number, not \"%2\".").arg(option, text(option)));
    }
    return value ? std::optional(static_cast<int>(*value)) : std::nullopt;
}

void printReport(const Arguments& arguments, const QJsonObject& json, const QString& text) {
    arguments.has("json") ? printJson(json) : printResult(text);
}

} // namespace periphon
