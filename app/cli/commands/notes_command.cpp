#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/cli/fonts.h"
#include "app/cli/shared_options.h"
#include "app/cli/sound_writing.h"
#include "app/features/review/note_export.h"
#include "app/paths.h"
#include "app/programme/project_warnings.h"
#include "engine/base/keys.h"

#include <QFileInfo>

namespace periphon {
namespace {

int writeNotes(const Arguments& arguments) {
    const QString name = arguments.required("output");
    const QString ending = QFileInfo(name).suffix().toLower();
    const std::optional<NoteForm> named = ending == "csv"            ? std::optional(NoteForm::Csv)
                                          : ending == "edl"          ? std::optional(NoteForm::Resolve)
                                          : ending == "fcpxml"       ? std::optional(NoteForm::FinalCut)
                                          : ending.startsWith("htm") ? std::optional(NoteForm::Html)
                                                                     : std::nullopt;
    const std::optional<NoteForm> asked = arguments.choice(
        "as", [](const std::string& key) { return fromKey<NoteForm>(kNoteFormKeys, key); },
        "html, csv, reaper, resolve, premiere, avid or fcpxml");
    if (!asked && !named) {
        throw UsageError("Name an output that ends in .html, .csv, .edl or .fcpxml, or give --as.");
    }
    const Programme programme = programmeFrom(arguments, projectFrom(arguments));
    const auto fonts = programme.info().picture ? nullptr : std::make_unique<Fonts>();
    PendingFile output(toPath(name), arguments.has("force"), programme.files());
    std::vector<Warning> warnings = programme.infoAsMixed().warnings;
    std::erase_if(warnings, [](const Warning& warning) {
        return warning.code != "missing-file" && warning.code != kTimecodeChanged;
    });
    printWarnings(warnings);
    withProgress("Exporting", static_cast<double>(programme.project().review.notes.size()),
                 [&](const ProgressCallback& progress) {
                     return exportNotes(programme, asked.value_or(named.value_or(NoteForm::Csv)), output,
                                        progress)
                                ? std::optional(true)
                                : std::nullopt;
                 });
    return 0;
}

} // namespace

Command notesCommand() {
    return {
        "notes",
        "FILM|PROJECT -o OUT [--as FORM]",
        "Exports the review notes of a film or a project.",
        outputOptions() +
            Options{
                {"as", "FORM",
                 "html, csv, reaper, resolve, premiere, avid or fcpxml; otherwise by the output's ending"}},
        1,
        writeNotes};
}

} // namespace periphon
