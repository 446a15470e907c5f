#include "app/cli/sound_writing.h"

#include "app/cli/console.h"
#include "app/paths.h"
#include "app/session/findings.h"

namespace periphon {

Options outputOptions() {
    return {{"output", "FILE", "the file to write", "o"}, {"force", "", "replace it if it exists"}};
}

SoundWriting::SoundWriting(const Arguments& arguments)
    : outputName_(arguments.required("output")), force_(arguments.has("force")),
      source_(sourceFrom(arguments)), programme_(source_, Settings().fileMemory()) {
    programme_.requireSound();
}

void SoundWriting::run(
    const QString& activity,
    const std::function<bool(FieldSource&, PendingFile&, const ProgressCallback&)>& write) {
    PendingFile output(toPath(outputName_), force_, inputs_);
    const std::unique_ptr<FieldSource> sound = programme_.openSound();
    std::vector<Warning> warnings = advisedWarnings(programme_.info());
    std::erase_if(warnings, [](const Warning& warning) { return warning.code == "unplayable-picture"; });
    printWarnings(warnings);
    if (programme_.requireSound().basis.isGuess()) {
        printMessage("The sound is not tagged; it is taken as " + programme_.describeSound() +
                     ". --format changes that.");
    }
    if (programme_.request().sound != source_.request.sound ||
        programme_.request().offset != source_.request.offset) {
        printMessage("What was chosen in the window is used: " + soundFindings(programme_).join("; ") +
                     ". --fresh ignores that.");
    }

    bool finished = false;
    {
        ConsoleProgress progress(activity, programme_.info().duration());
        finished = write(*sound, output, [&](double seconds) { return progress.report(seconds); });
    }
    MediaInfo after{.warnings = warnings};
    after.warnAll(sound->warnings());
    printWarnings(std::span(after.warnings).subspan(warnings.size()));
    if (!finished) {
        throw InputError("Cancelled; nothing was written.");
    }
}

} // namespace periphon
