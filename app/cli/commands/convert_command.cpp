#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/cli/mix_options.h"
#include "app/cli/shared_options.h"
#include "app/cli/sound_writing.h"
#include "app/programme/delivering.h"
#include "engine/write/converter.h"

namespace periphon {
namespace {

constexpr const char* kOutputFormats = "ambix, n3d, fuma, fuma-horizontal, tbe or iamf";

int convertToEclipsa(const Arguments& arguments, SoundCoding coding) {
    const std::optional<int> order = arguments.integer("order", 1, highestOrderOn(Platform::Eclipsa));
    SoundWriting writing(arguments);
    requireIamfName(writing.outputName());
    IamfPlan plan = planIamf(writing.programme(), coding, order);
    plan.labels = labelsOf(writing.programme());
    PendingFile& output = writing.prepare();
    printWarnings(plan.losses);
    printWarnings(lossesOfLabels(plan, writing.outputName()));
    reachTarget(writing.programme(), arguments);
    printWarnings(withProgress("Converting", plan.duration, [&](const ProgressCallback& progress) {
        return convertToIamf(writing.programme(), plan, output, progress);
    }));
    return 0;
}

int convert(const Arguments& arguments) {
    const bool isIamf = arguments.required("as").toLower() == "iamf";
    if (const SoundCoding coding = iamfCodingFrom(arguments, isIamf); isIamf) {
        return convertToEclipsa(arguments, coding);
    }
    const OutputFormat format = arguments.choice("as", outputFormatFromKey, kOutputFormats).value();
    const std::optional<int> order = arguments.integer("order", 1, highestOrderOf(format));
    SoundWriting writing(arguments);
    const ConversionPlan plan = planConversion(writing.programme(), format, order);
    writing.prepare();
    printWarnings(plan.losses);
    reachTarget(writing.programme(), arguments);
    writing.run("Converting", [&](FieldSource& sound, PendingFile& output, const ProgressCallback& progress) {
        return convertToFile(sound, plan, output, progress, labelsOf(writing.programme()));
    });
    return 0;
}

} // namespace

Command convertCommand() {
    const Options own{{"as", "FORMAT", kOutputFormats},
                      {"order", "N", "keep no more than this order"},
                      codecOption(),
                      targetOption()};
    return {"convert",
            "IN -o OUT --as FORMAT [options]",
            "Writes the sound in another channel format.\nIt is a float WAV with its channels named, or for "
            "FuMa a true .amb.\nIAMF (Eclipsa Audio) goes into a .iamf or an .mp4.",
            outputOptions() + own + mixOptions() + mediaOptions(),
            1,
            convert};
}

} // namespace periphon
