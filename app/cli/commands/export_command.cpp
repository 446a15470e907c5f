#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/cli/mix_options.h"
#include "app/cli/shared_options.h"
#include "app/cli/sound_writing.h"
#include "app/paths.h"

namespace periphon {
namespace {

int exportVideo(const Arguments& arguments) {
    ExportOptions options{platformFrom(arguments).value_or(Platform::Youtube)};
    options.order = arguments.integer("order", 1, highestOrderOn(options.platform));
    options.keepsHeadLocked = !arguments.has("no-head-locked");
    options.allowsDamage = arguments.has("allow-damage");
    options.iamfCoding = iamfCodingFrom(arguments, options.platform == Platform::Eclipsa);
    const std::optional<double> target = targetFrom(arguments);
    const DeliveryJob::Outline written =
        writeDelivery(arguments, projectFrom(arguments), "Exporting", [&](const Programme& programme) {
            options.wrapping = containerTypeOf(toPath(arguments.text("output")), options.platform);
            return makeVideoJob(programme, options, target);
        });
    printMessage(QString::fromStdString("Written, tagged and read back: " + written.sound + "; " +
                                        written.picture + "." +
                                        (written.kept.empty() ? "" : " Also kept: " + written.kept + ".")));
    return 0;
}

} // namespace

Command exportCommand() {
    const Options own{
        {"for", "PLATFORM",
         "youtube: first order (the default); fb360: TBE 8+2; vlc: up to third; eclipsa: the same as IAMF"},
        codecOption(),
        {"order", "N", "keep no more than this order"},
        noHeadLockedOption(),
        targetOption(),
        damageOption()};
    return {"export",
            "PICTURE [--audio FILE] -o OUT.mov|OUT.mp4|OUT.mkv [options]",
            "Makes a tagged 360 video, ready to upload, of a film or a photograph.\nA .mov holds the sound "
            "as PCM; an .mp4 as AAC or Opus. An .mkv is for fb360.\nSubtitles, chapters, tags and the start "
            "time are kept; what "
            "cannot be is named.",
            outputOptions() + own + deliveredMixOptions() + mediaOptions() + pictureOptions(),
            1,
            exportVideo};
}

} // namespace periphon
