#include "app/cli/sound_writing.h"

#include "app/cli/console.h"
#include "app/cli/mix_options.h"
#include "app/cli/shared_options.h"
#include "app/paths.h"

namespace periphon {

Options outputOptions() {
    return {{"output", "FILE", "the file to write", "o"}, {"force", "", "replace it if it exists"}};
}

Option noHeadLockedOption() {
    return {"no-head-locked", "", "leave the head-locked stereo out"};
}

Option bitsOption() {
    return {"bits", "24|32", "24 bits with dither, or 32-bit float (the default)"};
}

Options fieldWavOptions() {
    return {bitsOption(),
            {"order", "N", "keep this order; a project's stems are panned at it"},
            {"split-head-locked", "", "put the head-locked pair into a second file, OUT-head-locked.wav"},
            noHeadLockedOption(),
            {"stems", "", "also write the recording and each stem alone, as OUT-stem-01-NAME.wav"},
            targetOption()};
}

WavDepth depthFrom(const Arguments& arguments) {
    const auto parse = [](const std::string& key) { return fromKey<WavDepth>(kWavDepthKeys, key); };
    return arguments.choice("bits", parse, "24 or 32").value_or(WavDepth::Float32);
}

FieldWavOptions fieldWavOptionsFrom(const Arguments& arguments, OutputFormat format) {
    if (arguments.has("split-head-locked") && arguments.has("no-head-locked")) {
        throw UsageError("--split-head-locked and --no-head-locked exclude each other.");
    }
    return {.format = format,
            .order = arguments.integer("order", 1, highestOrderOf(format)),
            .depth = depthFrom(arguments),
            .headLocked = arguments.has("split-head-locked") ? HeadLockedPlace::OwnFile
                          : arguments.has("no-head-locked")  ? HeadLockedPlace::LeftOut
                                                             : HeadLockedPlace::Inside,
            .target = targetFrom(arguments),
            .writesStems = arguments.has("stems")};
}

DeliveryJob::Outline writeDelivery(const Arguments& arguments, const Project& project,
                                   const QString& activity,
                                   const std::function<JobHandle(const Programme&)>& makeJob) {
    const std::filesystem::path name = toPath(arguments.required("output"));
    const Programme programme = programmeFrom(arguments, project);
    programme.requireDeliverable();
    const JobHandle job = makeJob(programme);
    job->prepare(name);
    std::deque<PendingFile> files = job->openFiles(name, arguments.has("force"));
    tellOfSound(programme, project);
    printWarnings(job->outline().losses);
    if (arguments.has("split-head-locked") && !programme.shape().headLocked) {
        printMessage("The sound has no head-locked pair, so there is no second file.");
    }
    if (const std::optional<double> target = job->target()) {
        withProgress("Measuring", job->outline().seconds, [&](const ProgressCallback& progress) {
            return job->reachTarget(progress) ? std::optional(true) : std::nullopt;
        });
        printMessage(QString("A gain of %1 dB reaches %2 %3.")
                         .arg(job->targetGainDecibels(), 0, 'f', 1)
                         .arg(*target)
                         .arg(job->loudnessUnit()));
    }
    std::vector<Warning> warnings =
        withProgress(activity, job->outline().seconds, [&](const ProgressCallback& progress) {
            return job->write(addressesOf(files), progress);
        });
    std::erase_if(warnings, [&](const Warning& warning) { // those of the probe have been printed
        return std::ranges::count(programme.info().warnings, warning.code, &Warning::code) > 0;
    });
    printWarnings(warnings);
    for (const PendingFile& file : files) {
        if (files.size() > 1) {
            printMessage("Written: " + toText(file.target()));
        }
    }
    return job->outline();
}

} // namespace periphon
