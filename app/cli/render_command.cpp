#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/cli/sound_writing.h"
#include "engine/playback/offline_render.h"

namespace periphon {
namespace {

int render(const Arguments& arguments) {
    const Rendering rendering = renderingFrom(arguments, {});
    const Orientation head = lookFrom(arguments).value_or(Pose()).orientation();
    SoundWriting writing(arguments);
    const int order = writing.programme().order();
    writing.run("Rendering", [&](FieldSource& sound, PendingFile& output, const ProgressCallback& progress) {
        const Ambinaural filters = rendering.filtersFor(order, sound.sampleRate());
        if (filters.order < std::min(order, rendering.maxOrder)) {
            printMessage("The YouTube head stops at 3rd order, so higher orders are left out.");
        }
        return renderToFile(sound, filters, head, output, progress);
    });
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
