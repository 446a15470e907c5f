#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/cli/mix_options.h"
#include "app/cli/shared_options.h"
#include "app/cli/sound_writing.h"

namespace periphon {
namespace {

int render(const Arguments& arguments) {
    const RenderOptions options{decoderChoiceFrom(arguments, {}),
                                lookFrom(arguments).value_or(Pose()).orientation(), depthFrom(arguments),
                                targetFrom(arguments)};
    const DeliveryJob::Outline written =
        writeDelivery(arguments, projectFrom(arguments), "Rendering", [&](const Programme& programme) {
            tellIfNotSharpened(options.decoder, programme.order());
            return makeRenderJob(programme, options);
        });
    if (options.decoder.speakers.empty() || options.decoder.hasVirtualSpeakers()) {
        printMessage(QString::fromStdString(written.sound + "."));
    }
    return 0;
}

} // namespace

Command renderCommand() {
    return {
        "render",
        "MEDIA -o OUT.wav [options]",
        "Writes what the listener would hear.\nIt is a Broadcast WAV of the input's rate and length. It is "
        "never clipped, and keeps its level unless --target is given.",
        outputOptions() +
            Options{bitsOption(), {"target", "LUFS", "reach this loudness in the file, through a limiter"}} +
            mediaOptions() + deliveredMixOptions() + listeningOptions(),
        1,
        render};
}

} // namespace periphon
