#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/cli/shared_options.h"
#include "app/cli/sound_writing.h"
#include "app/paths.h"
#include "engine/formats/info/describe.h"
#include "engine/write/wav_writer.h"

namespace periphon {
namespace {

int writeFilters(const Arguments& arguments) {
    arguments.required("order");
    const DecoderChoice decoderChoice = decoderChoiceFrom(arguments, {});
    const int rate = arguments.integer("rate", kMinSampleRate, kMaxSampleRate).value_or(48000);
    PendingFile output(toPath(arguments.required("output")), arguments.has("force"),
                       {decoderChoice.head.file});
    const std::shared_ptr<const HeadDesign> head =
        designFor(decoderChoice.head, decoderChoice.maxOrder, rate);
    printWarnings(head->warnings);
    const Ambinaural filters = head->filters.withBothEars();
    if (filters.order < decoderChoice.maxOrder) {
        throw InputError(decoderChoice.head.nameFor(decoderChoice.maxOrder) + " stops at " +
                         ordinal(filters.order) + " order.");
    }
    AudioBuffer both(2 * filters.left.channels(), filters.taps());
    for (int channel = 0; channel < both.channels(); ++channel) {
        std::ranges::copy((channel % 2 == 0 ? filters.left : filters.right).channel(channel / 2),
                          both.channel(channel).begin());
    }
    WavWriter writer(output, {both.channels(), rate});
    writer.write(both.view());
    writer.finish();
    output.commit();
    return 0;
}

} // namespace

Command filtersCommand() {
    const Options own{{"order", "N", "from 1 to 7"}, {"rate", "HZ", "48000 unless given"}};
    return {"filters",
            "--order N -o OUT.wav [options]",
            "Writes a head's filters, for a DAW's convolver.\nThe channels are the left and right ear of ACN "
            "0, then of ACN 1, and so on.",
            outputOptions() + own + headOptions(),
            0,
            writeFilters};
}

} // namespace periphon
