#include "app/cli/command.h"
#include "app/cli/mix_options.h"
#include "app/cli/shared_options.h"
#include "app/cli/sound_writing.h"

namespace periphon {
namespace {

int master(const Arguments& arguments) {
    const FieldWavOptions options = fieldWavOptionsFrom(arguments, OutputFormat::Ambix);
    writeDelivery(arguments, projectFrom(arguments), "Mastering", [&](Programme programme) {
        MixSettings mix = programme.mix();
        mix.limiter.isOn = true;
        programme.setMix(mix);
        return makeFieldWavJob(programme, options);
    });
    return 0;
}

} // namespace

Command masterCommand() {
    return {
        "master",
        "IN -o OUT [options]",
        "Limits the sound, and can bring it to a loudness.\nIt writes ambiX as a Broadcast WAV, in time with "
        "the input. "
        "The ceiling is -1 dB unless given.",
        outputOptions() + fieldWavOptions() + deliveredMixOptions() + mediaOptions(),
        1,
        master};
}

} // namespace periphon
