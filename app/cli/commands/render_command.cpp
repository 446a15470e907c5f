#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/cli/mix_options.h"
#include "app/cli/shared_options.h"
#include "app/cli/sound_writing.h"
#include "app/programme/delivering.h"
#include "engine/deliver/offline_render.h"
#include "engine/formats/info/describe.h"

namespace periphon {
namespace {

int render(const Arguments& arguments) {
    const DecoderChoice decoderChoice = decoderChoiceFrom(arguments, {});
    const Orientation head = lookFrom(arguments).value_or(Pose()).orientation();
    SoundWriting writing(arguments);
    const int order = writing.programme().order();
    Designed designed = design(decoderChoice, order, writing.programme().sampleRate(), kStreamingBlockFrames,
                               LongConvolver::Pace::Offline);
    const DecoderInfo& decoderInfo = designed.decoderInfo;
    printWarnings(decoderInfo.warnings);
    if (decoderInfo.order < std::min(order, decoderChoice.maxOrder) && decoderInfo.head) {
        printMessage(QString::fromStdString(decoderChoice.head.nameFor(order) + " stops at " +
                                            ordinal(decoderInfo.order) +
                                            " order, so higher orders are left out."));
    }
    tellIfNotSharpened(decoderChoice, order);
    writing.protect(decoderInfo.files);
    writing.prepare();
    DeliveryLabels labels = labelsOf(writing.programme());
    if (!decoderInfo.rig) {
        const std::string binaural = describeBinaural(decoderChoice, order);
        printMessage(QString::fromStdString(binaural + "."));
        labels.description = binaural + (labels.description.empty() ? "" : "\r\n" + labels.description);
    }
    writing.run("Rendering", [&](FieldSource& sound, PendingFile& output, const ProgressCallback& progress) {
        Chain chain(sound.shape(), sound.sampleRate(), std::move(designed.decoder));
        designed.giveAidsTo(chain);
        chain.look(head);
        return renderToFile(sound, chain, decoderInfo.rig.get(), output, progress, labels);
    });
    return 0;
}

} // namespace

Command renderCommand() {
    return {"render",
            "MEDIA -o OUT.wav [options]",
            "Writes what the listener would hear.\nIt is a float WAV of the input's rate and length, never "
            "clipped or normalised.",
            outputOptions() + mediaOptions() + mixOptions() + listeningOptions(),
            1,
            render};
}

} // namespace periphon
