#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/cli/mix_options.h"
#include "app/cli/shared_options.h"
#include "app/cli/sound_writing.h"
#include "engine/media/describe.h"
#include "engine/playback/offline_render.h"

namespace periphon {
namespace {

int render(const Arguments& arguments) {
    const Rendering rendering = renderingFrom(arguments, {});
    const Orientation head = lookFrom(arguments).value_or(Pose()).orientation();
    SoundWriting writing(arguments);
    const int order = writing.programme().order();
    Designed designed = design(rendering, order, writing.programme().sampleRate(), kStreamingBlockFrames);
    const Renderer& renderer = designed.renderer;
    printWarnings(renderer.warnings);
    if (renderer.order < std::min(order, rendering.maxOrder) && renderer.head) {
        printMessage(QString::fromStdString(rendering.head.nameFor(order) + " stops at " +
                                            ordinal(renderer.order) +
                                            " order, so higher orders are left out."));
    }
    writing.protect({rendering.speakers, rendering.head.file, rendering.headphoneEq});
    writing.run("Rendering", [&](FieldSource& sound, PendingFile& output, const ProgressCallback& progress) {
        return renderToFile(sound, std::move(designed.decoder), renderer.rig.get(), head, output, progress);
    });
    return 0;
}

} // namespace

Command renderCommand() {
    return {"render",
            "MEDIA -o OUT.wav [options]",
            "Writes what the listener would hear.\nIt is a float WAV of the input's rate and length, never "
            "clipped or normalised.",
            outputOptions() + sourceOptions() + mixOptions() + listeningOptions(),
            1,
            render};
}

} // namespace periphon
