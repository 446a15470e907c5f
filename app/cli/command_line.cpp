#include "app/cli/command_line.h"

#include "app/cli/console.h"
#include "app/paths.h"
#include "app/platform/display.h"
#include "app/platform/terminal.h"
#include "engine/device/sound_output.h"
#include "engine/platform/file_stamp.h"
#include "engine/platform/process.h"
#include "hrir/heads.h"

#include <QStandardPaths>

namespace periphon {
namespace {

QString invocation(const Command& command) {
    return ("periphon " + command.name).trimmed();
}

QString helpFor(const Command& command, const std::vector<Command>& all) {
    constexpr int kColumn = 24;
    QString text =
        QString("Usage: %1 %2\n\n%3\n\nOptions:\n").arg(invocation(command), command.usage, command.summary);
    for (const Option& option : command.options) {
        const QString letter = option.letter.isEmpty() ? "" : "-" + option.letter + ", ";
        text += "  " + (letter + "--" + option.name + " " + option.value + " ").leftJustified(kColumn) +
                option.help + "\n";
    }
    if (command.name.isEmpty()) {
        text += "\nCommands, none of which needs a display (each takes --help):\n";
        for (const Command& other : std::span(all).subspan(1)) {
            text += "  " + other.name.leftJustified(kColumn) + other.summary.section('\n', 0, 0) + "\n";
        }
    }
    return text.chopped(1);
}

int runCommandLine(QStringList words, const std::vector<Command>& commands) {
    words.removeFirst();
    const auto named = std::ranges::find(commands, words.value(0), &Command::name);
    Command command = named != commands.end() ? *named : commands.front();
    command.options << Option{"help", "", "show this text", "h"} << Option{"version", "", "show the version"};
    try {
        const Arguments arguments(words.mid(command.name.isEmpty() ? 0 : 1), command.options,
                                  command.maxFiles);
        if (arguments.has("help") || arguments.has("version")) {
            printResult(arguments.has("help") ? helpFor(command, commands) : "periphon " PERIPHON_VERSION);
            return 0;
        }
        return command.run(arguments);
    } catch (const UsageError& error) {
        printMessage(QString("%1 See \"%2 --help\".").arg(error.what(), invocation(command)));
        return 2;
    } catch (const std::exception& error) {
        printMessage(error.what());
        return 1;
    }
}

/// The cache is tied to the file that contains this code, so that another build's filters are never used.
void useDiskCache() {
    const std::filesystem::path part = pathOfThisPart();
    const QString folder = QStandardPaths::writableLocation(QStandardPaths::GenericCacheLocation);
    if (!part.empty() && !folder.isEmpty()) {
        const FileStamp stamp = FileStamp::of(part);
        keepDesignsIn(
            {toPath(folder) / "periphon",
             QString("%1 %2 %3").arg(stamp.identity).arg(stamp.size).arg(stamp.changedAt).toStdString()});
    }
}

} // namespace

std::vector<Command> windowlessCommands() {
    return {infoCommand(),    renderCommand(),   convertCommand(), filtersCommand(),
            locateCommand(),  loudnessCommand(), masterCommand(),  exportCommand(),
            deliverCommand(), checkCommand(),    panCommand(),     notesCommand(),
            flatCommand(),    trackCommand(),    fuseCommand(),    devicesCommand()};
}

int runProgram(std::span<char*> words, std::vector<Command> (*commands)()) {
    if (!qEnvironmentVariableIsSet("PERIPHON_DEBUG")) {
        silenceLibraries();
        qInstallMessageHandler(
            [](QtMsgType type, const QMessageLogContext& /*context*/, const QString& text) {
                if (type == QtFatalMsg) {
                    // Qt would abort next. The usual cause is a display that cannot be reached.
                    printMessage(explainDisplayError(text));
                    std::_Exit(1);
                }
            });
    }
    useDiskCache();
    QStringList texts;
    for (const char* word : words) {
        texts << QString::fromLocal8Bit(word);
    }
    const int status = finalStatus(runCommandLine(texts, commands()));
    if (SoundOutput::abandonedAThread()) {
        std::_Exit(status);
    }
    return status;
}

} // namespace periphon
