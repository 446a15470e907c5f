#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/cli/mix_options.h"
#include "app/cli/shared_options.h"
#include "app/cli/sound_writing.h"
#include "app/programme/delivering.h"

namespace periphon {
namespace {

int exportVideo(const Arguments& arguments) {
    ExportOptions options{platformFrom(arguments).value_or(Platform::Youtube)};
    options.order = arguments.integer("order", 1, highestOrderOn(options.platform));
    options.keepsHeadLocked = !arguments.has("no-head-locked");
    options.allowsDamage = arguments.has("allow-damage");
    options.iamfCoding = iamfCodingFrom(arguments, options.platform == Platform::Eclipsa);
    SoundWriting writing(arguments);
    options.wrapping = containerTypeOf(writing.outputName());
    Programme& programme = writing.programme();
    mixForExport(programme, options);
    const ExportPlan plan = planExport(programme, options);
    PendingFile& output = writing.prepare();
    printWarnings(plan.losses);
    reachTarget(programme, arguments);
    printWarnings(withProgress("Exporting", plan.duration, [&](const ProgressCallback& progress) {
        return exportProgramme(programme, plan, output, progress);
    }));
    const std::string kept = plan.extras.description();
    printMessage(QString::fromStdString("Written, tagged and read back: " + plan.description() + "." +
                                        (kept.empty() ? "" : " Also kept: " + kept + ".")));
    return 0;
}

} // namespace

Command exportCommand() {
    const Options own{{"for", "PLATFORM",
                       "youtube: first order (the default); vlc: up to third; eclipsa: the same as IAMF"},
                      codecOption(),
                      {"order", "N", "keep no more than this order"},
                      {"no-head-locked", "", "leave the head-locked stereo out"},
                      targetOption(),
                      damageOption()};
    return {"export",
            "PICTURE [--audio FILE] -o OUT.mov|OUT.mp4 [options]",
            "Makes a tagged 360 video, ready to upload, of a film or a photograph.\nA .mov holds the sound "
            "as PCM; an .mp4 as AAC or Opus.\nSubtitles, chapters, tags and the start time are kept; what "
            "cannot be is named.",
            outputOptions() + own + mixOptions() + mediaOptions() + pictureOptions(),
            1,
            exportVideo};
}

} // namespace periphon
