#include "app/cli/sound_writing.h"

#include "app/cli/console.h"
#include "app/cli/shared_options.h"
#include "app/paths.h"

namespace periphon {

Options outputOptions() {
    return {{"output", "FILE", "the file to write", "o"}, {"force", "", "replace it if it exists"}};
}

SoundWriting::SoundWriting(const Arguments& arguments) : SoundWriting(arguments, projectFrom(arguments)) {}

SoundWriting::SoundWriting(const Arguments& arguments, Project project)
    : outputName_(toPath(arguments.required("output"))), force_(arguments.has("force")),
      project_(std::move(project)), programme_(programmeFrom(arguments, project_)) {
    programme_.requireDeliverable();
}

PendingFile& SoundWriting::prepare() {
    if (!output_) {
        output_.emplace(outputName_, force_, inputs_);
        tellOfSound(programme_, project_);
    }
    return *output_;
}

void SoundWriting::run(
    const QString& activity,
    const std::function<bool(FieldSource&, PendingFile&, const ProgressCallback&)>& write) {
    PendingFile& output = prepare();
    const std::unique_ptr<FieldSource> sound = programme_.openMix();
    withProgress(activity, programme_.duration(), [&](const ProgressCallback& progress) {
        return write(*sound, output, progress) ? std::optional(true) : std::nullopt;
    });
    MediaInfo after{.warnings = programme_.info().warnings};
    after.warnAll(sound->warnings());
    printWarnings(std::span(after.warnings).subspan(programme_.info().warnings.size()));
}

} // namespace periphon
