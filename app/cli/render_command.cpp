#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/cli/shared_options.h"
#include "app/paths.h"
#include "engine/playback/offline_render.h"

namespace periphon {
namespace {

int render(const Arguments& arguments) {
    const Source source = sourceFrom(arguments);
    const Rendering rendering = renderingFrom(arguments, {});
    const LookAngles look = lookFrom(arguments);
    const QString outputName = arguments.required("output");

    const Programme programme(source);
    programme.requireSound();
    PendingFile output(toPath(outputName), arguments.has("force"), programme.files());
    const std::unique_ptr<FieldSource> sound = programme.openSound();
    const Ambinaural filters = rendering.filtersFor(programme.order(), sound->sampleRate());
    printWarnings(programme.info().warnings);
    if (programme.info().sound->guessed) {
        printMessage("The sound is not tagged; it is taken as " + programme.describeSound() + ".");
    }
    if (filters.order < std::min(programme.order(), rendering.maxOrder)) {
        printMessage("The YouTube head stops at 3rd order, so higher orders are left out.");
    }

    bool finished = false;
    {
        ConsoleProgress progress("Rendering", programme.info().duration());
        finished = renderToFile(*sound, filters, Orientation::fromAngles(look.yaw, look.pitch, look.roll),
                                output, [&](double seconds) { return progress.report(seconds); });
    }
    printWarnings(sound->warnings());
    if (!finished) {
        throw InputError("Cancelled; nothing was written.");
    }
    return 0;
}

} // namespace

Command renderCommand() {
    return {"render",
            "MEDIA -o OUT.wav [options]",
            "Writes what the listener would hear.\nIt is a float WAV of the input's rate and length, never "
            "clipped or normalised.",
            outputOptions() + sourceOptions() + listeningOptions(),
            1,
            render};
}

} // namespace periphon
