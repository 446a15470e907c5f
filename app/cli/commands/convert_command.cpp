#include "app/cli/command.h"
#include "app/cli/mix_options.h"
#include "app/cli/shared_options.h"
#include "app/cli/sound_writing.h"

namespace periphon {
namespace {

constexpr const char* kOutputFormats = "ambix, n3d, fuma, fuma-horizontal, tbe or iamf";

int convert(const Arguments& arguments) {
    const bool isIamf = arguments.required("as").toLower() == "iamf";
    const SoundCoding coding = iamfCodingFrom(arguments, isIamf);
    std::function<JobHandle(const Programme&)> makeJob;
    if (isIamf) {
        for (const QString option : {"bits", "split-head-locked", "no-head-locked", "stems"}) {
            if (arguments.has(option)) {
                throw UsageError("--" + option + " is for WAV files, and not for IAMF.");
            }
        }
        makeJob = [coding, order = arguments.integer("order", 1, highestOrderOn(Platform::Eclipsa)),
                   target = targetFrom(arguments)](const Programme& programme) {
            return makeIamfJob(programme, coding, order, target);
        };
    } else {
        const auto parse = [](const std::string& key) {
            return fromKey<OutputFormat>(kOutputFormatKeys, key);
        };
        makeJob = [options =
                       fieldWavOptionsFrom(arguments, arguments.choice("as", parse, kOutputFormats).value())](
                      const Programme& programme) { return makeFieldWavJob(programme, options); };
    }
    writeDelivery(arguments, projectFrom(arguments), "Converting", makeJob);
    return 0;
}

} // namespace

Command convertCommand() {
    const Options own{{"as", "FORMAT", kOutputFormats}, codecOption()};
    return {
        "convert",
        "IN -o OUT --as FORMAT [options]",
        "Writes the sound in another channel format.\nIt is a Broadcast WAV with its channels named, or for "
        "FuMa a true .amb.\nIAMF (Eclipsa Audio) goes into a .iamf or an .mp4.",
        outputOptions() + own + fieldWavOptions() + deliveredMixOptions() + mediaOptions(),
        1,
        convert};
}

} // namespace periphon
