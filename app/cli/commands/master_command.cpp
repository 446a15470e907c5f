#include "app/cli/command.h"
#include "app/cli/mix_options.h"
#include "app/cli/shared_options.h"
#include "app/cli/sound_writing.h"
#include "app/programme/delivering.h"

namespace periphon {
namespace {

int master(const Arguments& arguments) {
    SoundWriting writing(arguments);
    Programme& programme = writing.programme();
    MixSettings mix = programme.mix();
    mix.limiter.isOn = true;
    programme.setMix(mix);
    const ConversionPlan plan = programme.planConversion(OutputFormat::Ambix, {});
    writing.prepare();
    reachTarget(programme, arguments);
    writing.run("Mastering", [&](FieldSource& sound, PendingFile& output, const ProgressCallback& progress) {
        return convertToFile(sound, plan, output, progress, labelsOf(programme));
    });
    return 0;
}

} // namespace

Command masterCommand() {
    return {"master",
            "IN -o OUT [options]",
            "Limits the sound, and can bring it to a loudness.\nIt writes ambiX as a float WAV, in time with "
            "the input. "
            "The ceiling is -1 dB unless given.",
            outputOptions() + Options{targetOption()} + mixOptions() + mediaOptions(),
            1,
            master};
}

} // namespace periphon
